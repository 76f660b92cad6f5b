import * as v from 'valibot'
import { jsonSchema, stepSchema, tracesSchema, wholeStartSchema } from '../recording/format.ts'
import { PICTURE_LIMITS } from '../recording/limits.ts'
import { pictureNodeSchema, pictureSchema } from '../recording/pictures/format.ts'
import { actionSchema, isAction, sizeSchema } from '../recording/whole/actions.ts'
import { serverAnswerSchema } from '../recording/whole/parts.ts'
import { heardTrailSchema, loadingSchema, trailSchema } from './trail.ts'

const id = v.pipe(v.number(), v.integer())
const kind = v.picklist(['screen', 'stack', 'tabs', 'switcher', 'split'])

export const commandSchema = v.objectWithRest({ type: v.string() }, v.unknown())

/** A node as clients see it. The tree is flat, so that a change sends only the nodes that it touched. */
export const nodeSchema = v.object({
  id,
  parentId: v.optional(id),
  /** The node's position among its parent's children. A modal comes after all children, whatever its index. */
  index: id,
  route: v.string(),
  kind,
  opened: v.picklist(['root', 'push', 'tab', 'modal', 'sidebar', 'content', 'detail']),
  as: v.optional(v.string()),
  /** The params, encoded and redacted. Absent if the node has no params. */
  params: v.optional(jsonSchema),
  url: v.optional(v.string()),
  /** The id of the node's modal, or else of its child in front. The active path follows these ids from the root. */
  frontId: v.optional(id),
  /** The node's tabs in order: the id of each tab that has started, and the route of each tab that has not. */
  tabs: v.optional(v.array(v.union([id, v.string()]))),
})

/** Nodes to add or replace, parents first, and nodes to remove, children first. */
const patch = { put: v.array(nodeSchema), drop: v.array(id) }

/** `seq` counts one agent's entries from 1, with no gaps. `time` is milliseconds since 1970. */
const stamp = { seq: id, time: v.number() }

export const entrySchema = v.variant('type', [
  v.object({
    type: v.literal('command'),
    ...stamp,
    ...patch,
    commandId: id,
    command: commandSchema,
    status: v.picklist(['applied', 'blocked', 'rejected']),
    reason: v.optional(v.string()),
    code: v.optional(v.string()),
    cause: v.object({ by: v.picklist(['user', 'history', 'app', 'panel', 'replay']), parent: v.optional(id) }),
    from: v.optional(v.object({ id, path: v.string() })),
    replayable: v.boolean(),
    trail: v.optional(trailSchema),
  }),
  /** A change that no command made. The first such entry has the initial tree and the trail of the page load. */
  v.object({ type: v.literal('tree'), ...stamp, ...patch, trail: v.optional(trailSchema) }),
  v.object({ type: v.literal('collected'), ...stamp, ids: v.array(id) }),
  v.object({ type: v.literal('error'), ...stamp, message: v.string() }),
])

/** A declared route. For a container, `parts` are the routes that it starts with, and `routes` are its other routes. */
export const routeSchema = v.object({
  name: v.string(),
  kind,
  path: v.optional(v.string()),
  as: v.optional(v.string()),
  parts: v.array(v.string()),
  routes: v.array(v.string()),
  /** The names of the route's params, as far as its path and samples show them. */
  keys: v.array(v.string()),
  /** Encoded params with which the route can be visited: the declared samples, or `{}` if it needs no params. */
  samples: v.array(jsonSchema),
})

/** The state of the browser's history. `url` is the URL in the address bar, in the form of the app's own URLs. */
const historySchema = v.object({
  url: v.optional(v.string()),
  urls: v.array(v.string()),
  index: id,
  isBusy: v.boolean(),
})

/** Where the app is now. */
export const statusSchema = v.object({
  path: v.string(),
  url: v.string(),
  history: v.optional(historySchema),
  loading: v.optional(loadingSchema),
  recorder: v.object({ id, isOn: v.boolean(), steps: id, folded: id }),
  /** A message for the user about how Navscope tracks this app. */
  notice: v.optional(v.string()),
  /** The whole recording that the page is making, or has made. */
  whole: v.optional(v.object({ id, isOn: v.boolean(), steps: id, answers: id })),
  /** Whether the page was loaded to replay a whole recording, and so uses the recording's storage, date and answers. */
  isInReplay: v.optional(v.boolean()),
})

export const wholeStepSchema = v.pipe(
  stepSchema,
  v.check(
    (step) => v.is(tracesSchema, step) && (!isAction(step) || v.is(actionSchema, step)),
    'The step is no valid action',
  ),
)

const numbered = { seq: id, revision: id }

/**
 * A picture, with only the parts that no earlier picture had. `owner` is the `seq` of the picture's step, and `first`
 * is the number of the first of `parts`.
 */
const journalPictureSchema = v.object({
  owner: id,
  moment: v.picklist(['before', 'after']),
  picture: pictureSchema,
  first: v.pipe(id, v.minValue(0), v.maxValue(PICTURE_LIMITS.all)),
  parts: v.array(pictureNodeSchema),
})

/** `owner` is the `seq` of the step or the start that navigated. */
const journalTrailSchema = v.object({ ...heardTrailSchema.entries, owner: id })

/** An entry of a whole recording. An entry is sent again when it changes, and has no value once it is removed. */
export const journalEntrySchema = v.variant('kind', [
  v.object({ kind: v.literal('start'), ...numbered, value: v.optional(wholeStartSchema) }),
  v.object({ kind: v.literal('step'), ...numbered, value: v.optional(wholeStepSchema) }),
  v.object({ kind: v.literal('answer'), ...numbered, value: v.optional(serverAnswerSchema) }),
  v.object({ kind: v.literal('picture'), ...numbered, value: v.optional(journalPictureSchema) }),
  v.object({ kind: v.literal('trail'), ...numbered, value: v.optional(journalTrailSchema) }),
])

const point = v.object({ x: v.number(), y: v.number() })
const modifiers = v.array(v.string())

const held = { modifiers: v.optional(modifiers), isTouch: v.optional(v.boolean()) }

/**
 * The mouse or keyboard input that performs an action, or a part of an action. Pointer input with 0 `clicks` only moves
 * the pointer.
 */
export const inputSchema = v.variant('kind', [
  v.object({
    kind: v.literal('pointer'),
    point,
    clicks: v.picklist([0, 1, 2, 3]),
    button: v.optional(v.picklist(['middle', 'right'])),
    ...held,
  }),
  /**
   * The pointer goes down at a point, moves through points, or goes up. `isNative` is true once the browser's drag and
   * drop has begun.
   */
  v.object({
    kind: v.literal('drag'),
    phase: v.picklist(['down', 'move', 'up']),
    points: v.array(point),
    isNative: v.boolean(),
    ...held,
  }),
  v.object({ kind: v.literal('wheel'), point, turns: v.array(point), ...held }),
  /** With no `phase`, the key goes down and up. */
  v.object({
    kind: v.literal('key'),
    key: v.string(),
    modifiers,
    phase: v.optional(v.picklist(['down', 'repeat', 'up'])),
  }),
  /** Text that replaces the selection. `fill` inserts all but the last character, and types the last as a key. */
  v.object({ kind: v.literal('text'), text: v.string(), how: v.picklist(['keys', 'fill', 'insert', 'compose']) }),
  v.object({ kind: v.literal('resize'), ...sizeSchema.entries }),
])

/** A place that a client can visit: a known route, or a link that may lead to a new route. */
const destinationSchema = v.object({
  route: v.optional(v.string()),
  /** For a link, the pattern is a guess, and all links that look alike share it. */
  pattern: v.optional(v.string()),
  /** The URLs that open the destination. If there are none, the route is opened by its name and samples. */
  urls: v.array(v.string()),
  /** The links to the same route that have other params. */
  otherUrls: v.optional(v.array(v.string())),
  /** The risky action that opening the destination seems to perform. It should not be opened unless the user asks. */
  risk: v.optional(v.picklist(['signing out', 'deleting', 'paying'])),
})

/** What a client that visits routes must know after each step. */
export const surveySchema = v.object({
  destinations: v.array(destinationSchema),
  /** Why the app may have routes that are missing from `destinations`. */
  incomplete: v.optional(v.string()),
  /** Whether the page shows a fallback, or nothing yet. */
  isWaiting: v.boolean(),
  /** True if the router is not on the page at all. */
  isBlank: v.optional(v.boolean()),
  /** Why the route in front does not show its screen. */
  obstacle: v.optional(v.string()),
  /** Only set where routes are inferred. Two pages with the same structure have the same shape, whatever their text. */
  shape: v.optional(v.string()),
})

export type WireNode = v.InferOutput<typeof nodeSchema>
export type LogEntry = v.InferOutput<typeof entrySchema>
export type CommandEntry = Extract<LogEntry, { type: 'command' }>
export type Patch = Pick<CommandEntry, 'put' | 'drop'>
export type WireRoute = v.InferOutput<typeof routeSchema>
export type Status = v.InferOutput<typeof statusSchema>
export type WireJournalEntry = v.InferOutput<typeof journalEntrySchema>
export type JournalPicture = v.InferOutput<typeof journalPictureSchema>
export type Input = v.InferOutput<typeof inputSchema>
export type InputOf<Kind> = Extract<Input, { kind: Kind }>
export type Survey = v.InferOutput<typeof surveySchema>
export type SurveyedRoute = Survey['destinations'][number]
export type Risk = NonNullable<SurveyedRoute['risk']>

export function applyPatch(nodes: Map<number, WireNode>, { put, drop }: Patch): void {
  for (const gone of drop) nodes.delete(gone)
  for (const node of put) nodes.set(node.id, node)
}

/**
 * Whether the address bar disagrees with the screen. Returns undefined if that is unknown, for example while the
 * history is still being updated.
 */
export function isUrlAstray({ url, history }: Status): boolean | undefined {
  if (!history || history.isBusy || !url) return undefined
  const bare = (text: string) => text.replace(/#.*/s, '').replace(/(?<=.)\/(?=\?|$)/, '')
  return history.url === undefined || bare(history.url) !== bare(url)
}
