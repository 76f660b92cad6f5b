import * as v from 'valibot'
import { recordingSchema, startSchema, stepSchema } from '../recording/format.ts'
import { pictureNodeSchema, pictureSchema } from '../recording/pictures/format.ts'
import { shownSchema } from '../recording/whole/assertion.ts'
import { standInsSchema } from '../recording/whole/parts.ts'
import { replaySetupSchema } from '../recording/whole/replay-setup.ts'
import {
  inputSchema,
  journalEntrySchema,
  wholeStepSchema,
  commandSchema,
  entrySchema,
  nodeSchema,
  routeSchema,
  statusSchema,
  surveySchema,
} from './wire.ts'

const nothing = v.object({})
const steps = v.array(stepSchema)

const outcome = { status: v.picklist(['applied', 'blocked', 'rejected', 'queued']), reason: v.optional(v.string()) }
const stepResult = v.object({
  ...outcome,
  path: v.string(),
  errors: v.array(v.string()),
  gaps: v.optional(v.array(v.string())),
})

const replayResult = v.object({
  ...stepResult.entries,
  unanswered: v.optional(v.array(v.string())),
  missed: v.optional(v.string()),
  ledTo: v.optional(steps),
  url: v.optional(v.string()),
  loads: v.optional(v.boolean()),
})
/** `patience` is how many milliseconds a page that is at rest is waited for. */
const waiting = { upcoming: steps, patience: v.number() }

/** The page errors that the recording has at a step, and when the last of them came. */
const awaitedError = v.object({ errors: v.array(v.string()), time: v.optional(v.number()) })

const survivor = v.object({
  kind: v.picklist(['coordinator', 'model', 'element', 'component', 'state', 'watched']),
  name: v.optional(v.string()),
  marker: v.string(),
})

const judgement = v.variant('status', [
  v.object({ status: v.literal('could-not-judge'), reason: v.string() }),
  v.object({
    status: v.literal('judged'),
    unjudged: v.number(),
    nodes: v.array(
      v.object({
        nodeId: v.number(),
        route: v.string(),
        path: v.string(),
        /** The `seq` of the entry whose command finished it. */
        commandSeq: v.optional(v.number()),
        survivors: v.array(survivor),
      }),
    ),
  }),
])

/** What a client can ask of an agent. Each side checks what it gets against these. */
export const METHODS = {
  /**
   * The log's entries after `after`. With `wait`, it answers once there is news, so a client that asks again gets a
   * stream at its own pace. If the log no longer reaches back that far, `base` is the tree before the first entry given.
   * The status can change with no entry. A client that gives back the last answer's `heard` misses no such change.
   */
  read: {
    args: v.object({ after: v.number(), wait: v.optional(v.boolean()), heard: v.optional(v.number()) }),
    result: v.object({
      base: v.optional(v.array(nodeSchema)),
      entries: v.array(entrySchema),
      status: statusSchema,
      heard: v.optional(v.number()),
    }),
  },
  status: { args: nothing, result: statusSchema },
  routes: { args: nothing, result: v.array(routeSchema) },
  /** Takes in the links on the page, whose params become samples of `routes`. */
  survey: { args: nothing, result: surveySchema },
  /** Issues a command, from the node `fromId` or else from the active node. */
  dispatch: { args: v.object({ command: commandSchema, fromId: v.optional(v.number()) }), result: v.object(outcome) },
  /** The tree that a command would give, guards aside. Changes nothing. */
  preview: {
    args: v.object({ command: commandSchema }),
    result: v.union([v.object({ nodes: v.array(nodeSchema) }), v.object({ reason: v.string() })]),
  },
  /** Outlines a node on the page, or with no id takes the outline away. */
  highlight: { args: v.object({ id: v.optional(v.number()) }), result: nothing },
  /** Finds the component that shows a node, and leaves it under `PICKED_COMPONENT` for DevTools to open. */
  pickComponent: { args: v.object({ id: v.number() }), result: v.object({ name: v.optional(v.string()) }) },
  /** The text of a script or source map of the page's own origin, which an extension is not allowed to fetch. */
  readSource: { args: v.object({ url: v.string() }), result: v.object({ text: v.optional(v.string()) }) },
  /** The addresses of the scripts that the page has loaded. */
  listScripts: { args: nothing, result: v.object({ scripts: v.array(v.string()) }) },
  /** A picture of the page as it is now. */
  takePicture: { args: nothing, result: v.object({ picture: pictureSchema, parts: v.array(pictureNodeSchema) }) },

  getRecording: { args: nothing, result: recordingSchema },
  /** Sets aside what was recorded, and records from the tree as it is now. */
  startRecording: { args: nothing, result: nothing },
  stopRecording: { args: nothing, result: nothing },
  /** Keeps a tool's own moves out of the recording. */
  pauseRecording: { args: v.object({ isPaused: v.boolean() }), result: nothing },
  /** Sets the note of a step of the recording, or with an empty one removes it. */
  noteStep: { args: v.object({ index: v.number(), note: v.string() }), result: nothing },

  /** The same step without the secrets that the page knows. */
  redact: { args: v.object({ step: stepSchema }), result: v.object({ step: stepSchema }) },
  /** Makes a text one more secret, in what has been recorded and in what will be. */
  strike: { args: v.object({ value: v.pipe(v.string(), v.nonEmpty()) }), result: nothing },

  checkSteps: {
    args: v.object({ steps }),
    result: v.object({ fault: v.optional(v.object({ index: v.number(), reason: v.string() })) }),
  },
  beginReplay: { args: v.object({ start: startSchema, upcoming: steps }), result: stepResult },
  /** `reloads` means that the page is about to. The replay goes on with `resumeReplay`, on the agent that follows. */
  replayStep: {
    args: v.object({ step: stepSchema, upcoming: steps }),
    result: v.union([stepResult, v.object({ reloads: v.literal(true) })]),
  },
  resumeReplay: { args: v.object({ upcoming: steps }), result: stepResult },
  /** The page errors that the step under way has met so far. */
  stepErrors: { args: nothing, result: v.object({ errors: v.array(v.string()) }) },
  endReplay: { args: nothing, result: stepResult },

  /** Reloads the page, and begins a whole recording. */
  recordEverything: { args: nothing, result: nothing },
  /** Lets the tester point at what is wrong on the page, which becomes a step of the whole recording. */
  pointAtWrong: { args: nothing, result: nothing },
  /** What has changed since the revision `after`, in it or in the journal `id`. Unless it `isWhole`, some entries were lost over a page load. */
  readWhole: {
    args: v.object({ after: v.number(), isFinal: v.boolean(), id: v.optional(v.number()) }),
    result: v.object({
      id: v.number(),
      entries: v.array(journalEntrySchema),
      hasMore: v.boolean(),
      isWhole: v.boolean(),
      standIns: standInsSchema,
    }),
  },
  /** The whole recordings that the origin's storage holds. Each id is the time at which one began. */
  listJournals: { args: nothing, result: v.array(v.object({ id: v.number(), steps: v.number() })) },
  dropJournal: { args: v.object({ id: v.number() }), result: nothing },
  /** Loads the page as a whole recording did. `leaveReplay` loads the user's own page again. */
  loadForReplay: { args: v.object({ replaySetup: replaySetupSchema }), result: nothing },
  leaveReplay: { args: nothing, result: nothing },
  /** The first half of a step. While it `hasMore` input, as after a hover that opens a menu, it is asked again. */
  aimStep: {
    args: v.object({ step: wholeStepSchema, serial: v.number(), imitates: v.boolean(), ...waiting }),
    result: v.object({
      input: v.optional(inputSchema),
      hasMore: v.optional(v.boolean()),
      reason: v.optional(v.string()),
      shown: v.optional(shownSchema),
    }),
  },
  concludeStep: {
    args: v.object({ step: v.optional(wholeStepSchema), awaited: v.optional(awaitedError), ...waiting }),
    result: v.union([replayResult, v.object({ hasMissed: v.literal(true) })]),
  },
  rewindWholeReplay: { args: v.object({ time: v.number() }), result: nothing },
  endWholeReplay: { args: nothing, result: replayResult },

  /** Has the views let go of what has finished, and releases a control object. Force a collection next. */
  armLeakCheck: { args: nothing, result: v.object({ ticket: v.number() }) },
  judgeLeaks: { args: v.object({ ticket: v.number() }), result: judgement },
} as const

export type Method = keyof typeof METHODS
export type ArgsOf<M extends Method> = v.InferOutput<(typeof METHODS)[M]['args']>
export type ResultOf<M extends Method> = v.InferOutput<(typeof METHODS)[M]['result']>

export type Handlers = { [M in Method]: (args: ArgsOf<M>) => ResultOf<M> | Promise<ResultOf<M>> }
