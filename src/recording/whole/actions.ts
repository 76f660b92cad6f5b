import * as v from 'valibot'

/**
 * One way to find an element, like a Playwright locator. It has one of the fields from `testId` to `xpath`, or a `role`
 * together with a `name`.
 */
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
  /** Part of the text inside the element, for example to pick a table row. */
  hasText?: string | undefined
  /** Which of several matching elements to use, from 0. */
  index?: number | undefined
  within?: Locator | undefined
}

/** Test id attributes other than `data-testid`. A locator refers to these attributes through its `css` field. */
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

/**
 * In a form field, each end of the selection is an offset. In a rich-text editor, each end is the path of child node
 * indexes, followed by an offset.
 */
const selectionSchema = v.object({ anchor: v.array(count), focus: v.array(count) })

/**
 * One entry of keyboard input. A string is typed key by key. A slider or a date field has a `set` for each value that
 * it had. `time` is when the last key before a `pause` was pressed.
 */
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

/** `place` locates the target by its position. It is tried only if a word of the target's name was redacted. */
const located = {
  target: locatorSchema,
  fallbacks: v.optional(v.array(locatorSchema)),
  place: v.optional(locatorSchema),
}
const aimed = {
  ...located,
  /** The popup that contains the target, counted from 1, and the frames around the target, outermost first. */
  popup: v.optional(count),
  frames: v.optional(v.array(locatorSchema)),
  /** What was selected before the action, in the field or the editor that had the focus. */
  selection: v.optional(selectionSchema),
}
const pointed = {
  ...aimed,
  /** The pointer's offset from the target's corner. Present if it matters which part of the target was hit. */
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
  /** `by` and the points of `path` are relative to the start of the drag. `onto` is the drop target. */
  v.object({
    type: v.literal('drag'),
    ...pointed,
    by: point,
    path: v.optional(v.array(point)),
    onto: v.optional(v.object({ ...located, position: point })),
  }),
  /** Wheel events that the app handled itself, for example to zoom a map. */
  v.object({ type: v.literal('wheel'), ...pointed, turns: v.array(point) }),
  /** `text` is the field's whole value afterwards. Without `keys`, the field is filled with `text` at once. */
  v.object({ type: v.literal('type'), ...keyed, text: v.string(), keys: v.optional(v.array(keySchema)) }),
  /** Typing in a rich-text editor, whose content cannot be described as plain text. */
  v.object({ type: v.literal('edit'), ...keyed, keys: v.array(keySchema) }),
  v.object({ type: v.literal('paste'), ...aimed, text: v.string(), html: text }),
  /**
   * `repeats` counts the auto-repeats of a held key. A key that `staysDown` during the next actions has a later
   * `release` step.
   */
  v.object({
    type: v.picklist(['press', 'release']),
    ...aimed,
    key: v.string(),
    repeats: v.optional(count),
    staysDown: v.optional(v.boolean()),
  }),
  /** Each option is identified by its label, or else by its value. */
  v.object({ type: v.literal('choose'), ...aimed, options: v.array(v.string()) }),
  /** Picked files are given to the file picker that the app has opened, or else to the target. */
  v.object({ type: v.picklist(['pickFiles', 'dropFiles', 'pasteFiles']), ...pointed, files: v.array(fileSchema) }),
  v.object({ type: v.picklist(['submit', 'closePopup']), ...aimed }),
  /** Waits until the number of matching elements is within the bounds. With no bounds, waits for a visible element. */
  v.object({ type: v.literal('waitFor'), ...aimed, atLeast: v.optional(count), atMost: v.optional(count) }),
  /**
   * The target showed the text `wrong`, and should show `right`. An empty `right` means that the text should be absent.
   */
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

/** A hover or a scroll only prepares the next action, which may also work without it. */
export const isPreparation = ({ type }: Action) => type === 'hover' || type === 'scroll'
