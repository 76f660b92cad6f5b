import * as v from 'valibot'

/** One way to find an element, as Playwright's locators do. It has one of `testId` to `xpath`, or a `role` with a `name`. */
export interface Locator {
  testId?: string | undefined
  role?: string | undefined
  name?: string | undefined
  label?: string | undefined
  placeholder?: string | undefined
  text?: string | undefined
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

export const WAYS = ['testId', 'role', 'name', 'label', 'placeholder', 'text', 'css', 'xpath'] as const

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

/** `place` is where the target stood. It is tried only if a word of the target's name has been redacted. */
const aimed = { target: locatorSchema, fallbacks: v.optional(v.array(locatorSchema)), place: v.optional(locatorSchema) }
const pointed = {
  ...aimed,
  /** From the target's corner, where it matters which part of it was hit. */
  position: v.optional(point),
  modifiers: v.optional(v.array(v.picklist(['Alt', 'Control', 'ControlOrMeta', 'Meta', 'Shift']))),
}

/** What a person did to the page. */
export const actionSchema = v.variant('type', [
  v.object({ type: v.picklist(['click', 'doubleClick', 'rightClick', 'check', 'uncheck', 'hover']), ...pointed }),
  v.object({ type: v.literal('drag'), ...pointed, by: point }),
  /** Typing gives all that the field holds afterwards. */
  v.object({ type: v.picklist(['type', 'paste']), ...aimed, text: v.string() }),
  v.object({ type: v.literal('press'), ...aimed, key: v.string() }),
  /** Each option by its label, or else its value. */
  v.object({ type: v.literal('choose'), ...aimed, options: v.array(v.string()) }),
  v.object({ type: v.picklist(['submit', 'waitFor']), ...aimed }),
  v.object({ type: v.literal('scroll'), ...aimed, to: point }),
  v.object({ type: v.literal('resize'), ...aimed, size: sizeSchema }),
])

export type Action = v.InferOutput<typeof actionSchema>
export type Point = v.InferOutput<typeof point>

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

/** These only prepare the next action, which may be able to do without. */
export const isPreparation = ({ type }: Action) => type === 'hover' || type === 'scroll'
