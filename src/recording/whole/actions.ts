import * as v from 'valibot'

/** One way to find an element, as Playwright's locators do. It has one of `testId` to `xpath`, or a `role` with a `name`. */
export interface Locator {
  testId?: string | undefined
  role?: string | undefined
  name?: string | undefined
  label?: string | undefined
  placeholder?: string | undefined
  text?: string | undefined
  /** Like `text`, but the element may have more text around it. */
  partialText?: string | undefined
  css?: string | undefined
  xpath?: string | undefined
  /** Some of the text inside it, as for a row. */
  hasText?: string | undefined
  /** Which of several, from 0. */
  index?: number | undefined
  within?: Locator | undefined
}

/** Besides `data-testid`. A locator has one of these as its `css`. */
export const OTHER_TEST_IDS = ['data-test-id', 'data-test', 'data-cy', 'data-qa']

export const WAYS = ['testId', 'role', 'name', 'label', 'placeholder', 'text', 'partialText', 'css', 'xpath'] as const

const text = v.optional(v.string())

const locatorSchema: v.GenericSchema<Locator> = v.pipe(
  v.object({
    ...v.entriesFromList([...WAYS, 'hasText'], text),
    index: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
    within: v.optional(v.lazy(() => locatorSchema)),
  }),
  v.check((locator) => WAYS.some((way) => locator[way]), `an object with one of ${WAYS.join(', ')}`),
)

const point = v.object({ x: v.number(), y: v.number() })
const side = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(100_000))
export const sizeSchema = v.object({ width: side, height: side })

const milliseconds = v.pipe(v.number(), v.minValue(0))
const count = v.pipe(v.number(), v.integer(), v.minValue(0))
export const base64Schema = v.pipe(v.string(), v.regex(/^[\w+/]*={0,2}$/, 'base64'))

/** Each end is an offset in a field. In an editor it is the indexes of the child nodes that lead there, and then an offset. */
const selectionSchema = v.object({ anchor: v.array(count), focus: v.array(count) })

/** A text is typed key by key, and a slider or a date field is `set` to each value that it had. `time` is when the key before a `pause` was pressed. */
const keySchema = v.union([
  v.string(),
  v.object({ press: v.string() }),
  v.object({ compose: v.string() }),
  v.object({ set: v.string() }),
  v.object({ select: selectionSchema }),
  v.object({ time: milliseconds, pause: milliseconds }),
])

/** A file with neither `body` nor `base64` was left out. */
const fileSchema = v.object({
  name: v.string(),
  type: text,
  lastModified: v.optional(v.number()),
  body: text,
  base64: v.optional(base64Schema),
})

/** `place` is where the target stood. It is tried only if a word of the target's name has been redacted. */
const located = {
  target: locatorSchema,
  fallbacks: v.optional(v.array(locatorSchema)),
  place: v.optional(locatorSchema),
}
const aimed = {
  ...located,
  /** Which popup has the target, counting from 1, and the frames that lead to the target from the outside in. */
  popup: v.optional(count),
  frames: v.optional(v.array(locatorSchema)),
  /** What was selected before the action, in the field or the editor that had the focus. */
  selection: v.optional(selectionSchema),
}
const pointed = {
  ...aimed,
  /** From the target's corner, where it matters which part of it was hit. */
  position: v.optional(point),
  modifiers: v.optional(v.array(v.picklist(['Alt', 'Control', 'ControlOrMeta', 'Meta', 'Shift']))),
  /** How long the pointer was down before it moved or was released. */
  hold: v.optional(milliseconds),
  isTouch: v.optional(v.boolean()),
}
/** `duration` runs from the first key to the last. */
const keyed = { ...aimed, duration: v.optional(milliseconds) }

/** What a person did to the page. */
export const actionSchema = v.variant('type', [
  v.object({
    type: v.picklist(['click', 'doubleClick', 'tripleClick', 'rightClick', 'middleClick', 'check', 'uncheck', 'hover']),
    ...pointed,
  }),
  /** The points of `path` count from where the drag began, as `by` does. `onto` is what it was dropped on. */
  v.object({
    type: v.literal('drag'),
    ...pointed,
    by: point,
    path: v.optional(v.array(point)),
    onto: v.optional(v.object({ ...located, position: point })),
  }),
  /** Turns of the wheel that the app handled itself, as to zoom a map. */
  v.object({ type: v.literal('wheel'), ...pointed, turns: v.array(point) }),
  /** `text` is all that the field holds afterwards. With no `keys`, the field is filled with it at once. */
  v.object({ type: v.literal('type'), ...keyed, text: v.string(), keys: v.optional(v.array(keySchema)) }),
  /** Typing in a rich-text editor, whose content no text describes. */
  v.object({ type: v.literal('edit'), ...keyed, keys: v.array(keySchema) }),
  v.object({ type: v.literal('paste'), ...aimed, text: v.string(), html: text }),
  /** A key that is held `repeats` by itself. One that `staysDown` during the next actions has a `release` later. */
  v.object({
    type: v.picklist(['press', 'release']),
    ...aimed,
    key: v.string(),
    repeats: v.optional(count),
    staysDown: v.optional(v.boolean()),
  }),
  /** Each option by its label, or else its value. */
  v.object({ type: v.literal('choose'), ...aimed, options: v.array(v.string()) }),
  /** Files that were picked go to the picker that the app has opened, or else to the target. */
  v.object({ type: v.picklist(['pickFiles', 'dropFiles', 'pasteFiles']), ...pointed, files: v.array(fileSchema) }),
  v.object({ type: v.picklist(['submit', 'closePopup']), ...aimed }),
  /** It waits until so many elements match. With neither bound, it waits for a visible one. */
  v.object({ type: v.literal('waitFor'), ...aimed, atLeast: v.optional(count), atMost: v.optional(count) }),
  /** The target showed the text `wrong`, and should show `right`. An empty `right` says that it should not be there. */
  v.object({ type: v.literal('assert'), ...aimed, wrong: v.string(), right: text, isField: v.optional(v.boolean()) }),
  v.object({ type: v.literal('scroll'), ...aimed, to: point }),
  v.object({ type: v.literal('resize'), ...aimed, size: sizeSchema }),
])

export type Action = v.InferOutput<typeof actionSchema>
export type ActionOf<Type> = Action extends infer One
  ? One extends { type: infer Types }
    ? Type extends Types
      ? One
      : never
    : never
  : never
export type Point = v.InferOutput<typeof point>
export type Key = v.InferOutput<typeof keySchema>
export type TextSelection = v.InferOutput<typeof selectionSchema>
export type RecordedFile = v.InferOutput<typeof fileSchema>

export const ACTION_TYPES: readonly string[] = actionSchema.options.flatMap(({ entries: { type } }) =>
  'options' in type ? type.options : type.literal,
)

export const ACTION_FIELDS = [...new Set(actionSchema.options.flatMap(({ entries }) => Object.keys(entries)))]

/** The page as a whole. */
export const PAGE: Locator = { css: 'html' }

/** An app's own command may have the type of an action, but has no `target`. */
export function isAction<Step extends { type: string }>(step: Step): step is Step & Action {
  return ACTION_TYPES.includes(step.type) && 'target' in step
}

export const filesOf = (step: { type: string }): RecordedFile[] => (isAction(step) && 'files' in step ? step.files : [])

/** These only prepare the next action, which may be able to do without. */
export const isPreparation = ({ type }: Action) => type === 'hover' || type === 'scroll'
