import { COMMAND_TYPES } from '../../core/commands/check-command.ts'
import { isPlainObject } from '../../core/values/values.ts'
import { BROWSER_STEP_TYPES, COMMAND_FIELDS, STEP_DETAILS, tracesSchema, wholeStartSchema } from '../format.ts'
import { ACTION_FIELDS, ACTION_TYPES, WAYS } from '../whole/actions.ts'
import { storedAnswerSchema } from '../whole/body-edits.ts'
import { Fault, quote } from './fault.ts'

// Normalises the spelling of the names that the format defines, and drops unknown fields. The app's own data, such as
// params and route names, is not changed.

type Respell = (value: unknown) => unknown

/** In these fields, null is a real value. In other fields null means absent, as some tools write it. */
const NULLABLE = new Set(['payload', 'result', 'value', 'state', 'answer'])

const fold = (key: string) => key.toLowerCase().replace(/[\s_-]/g, '')

function word(...words: string[]): Respell {
  const byLowerCase = new Map(words.map((known) => [known.toLowerCase(), known]))
  return (value) => (typeof value === 'string' && byLowerCase.get(value.trim().toLowerCase())) || value
}

function listOf(respell: Respell): Respell {
  return (value) => (Array.isArray(value) ? value.map((item) => respell(item)) : value)
}

function objectOf(keys: readonly string[], inner: Record<string, Respell> = {}): Respell {
  const known = new Map(keys.flatMap((key) => [[key, key] as const, [fold(key), key] as const]))
  return (value) => {
    if (!isPlainObject(value)) return value
    const copy: Record<string, unknown> = {}
    for (const given in value) {
      const key = known.get(given) ?? known.get(fold(given))
      if (!key || (value[given] === null && !NULLABLE.has(key))) continue
      if (key in copy) throw new Fault(`${quote(key)} is given twice, in different spellings. Keep one.`)
      copy[key] = inner[key] ? inner[key](value[given]) : value[given]
    }
    return copy
  }
}

const savedNode: Respell = objectOf(
  ['route', 'kind', 'params', 'as', 'column', 'children', 'modal', 'selected', 'idle', 'customTabs', 'hidesSidebar'],
  { children: listOf((child) => savedNode(child)), modal: (modal) => savedNode(modal) },
)
const savedTree = objectOf(['version', 'root'], { root: savedNode })

/** A tree with no `root` belongs to another router and has a different shape, so it is left unchanged. */
const tree: Respell = (value) =>
  isPlainObject(value) && Object.keys(value).some((key) => fold(key) === 'root') ? savedTree(value) : value

const addresses = listOf(objectOf(['route', 'params']))

const commandFields: Record<string, Respell> = {
  type: word(...COMMAND_TYPES, ...BROWSER_STEP_TYPES),
  stack: addresses,
  tabs: addresses,
  pushed: addresses,
  tree,
  commands: listOf((inner) => command(inner)),
}
const command: Respell = objectOf(COMMAND_FIELDS, commandFields)

const stepFields: Record<string, Respell> = {
  ...commandFields,
  cause: word('user', 'history', 'app', 'panel', 'replay'),
  status: word('applied', 'blocked'),
  answers: listOf(objectOf(['guard', 'route', 'answer'], { guard: word('enter', 'leave') })),
}

export const respellStep = objectOf([...COMMAND_FIELDS, ...STEP_DETAILS], stepFields)

const locator: Respell = objectOf([...WAYS, 'hasText', 'index', 'within'], { within: (outer) => locator(outer) })
const point = objectOf(['x', 'y'])
const size = objectOf(['width', 'height'])
const ledTo = listOf(respellStep)

export const respellWholeStep = objectOf(
  [...COMMAND_FIELDS, ...STEP_DETAILS, ...ACTION_FIELDS, ...Object.keys(tracesSchema.entries)],
  {
    ...stepFields,
    type: word(...COMMAND_TYPES, ...BROWSER_STEP_TYPES, ...ACTION_TYPES),
    target: locator,
    fallbacks: listOf(locator),
    place: locator,
    frames: listOf(locator),
    position: point,
    by: point,
    to: point,
    size,
    ledTo,
  },
)

export const respellAnswer = objectOf(Object.keys(storedAnswerSchema.entries), {
  method: (method) => (typeof method === 'string' ? method.toUpperCase() : method),
  failure: word('failed', 'timeout', 'unfinished', 'omitted'),
  bodyEdit: objectOf(['length', 'from', 'to', 'text']),
})

/** Does not respell the steps. They are respelled one by one, so that an error can name the step. */
export const respellHead = objectOf(['version', 'start', 'standIns', 'steps', 'answers', 'pictureParts', 'type'], {
  start: objectOf(Object.keys(wholeStartSchema.entries), {
    tree,
    viewport: size,
    storage: objectOf(['local', 'session', 'cookies', 'databases']),
    ledTo,
  }),
})
