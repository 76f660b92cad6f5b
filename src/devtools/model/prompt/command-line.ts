import type { WireRoute } from '../../../bridge/wire.ts'
import { didYouMean } from '../../../core/values/suggest.ts'
import { isPlainObject } from '../../../core/values/values.ts'
import type { EncodedCommand } from '../../../recording/format.ts'
import { fieldsOf, OPTIONS } from './command-fields.ts'

/** The field that receives a bare word, by command type. For other commands the field is `route`. */
const WORD_FIELD: Record<string, string | undefined> = { openLink: 'url', send: 'name', effect: 'name' }
const NUMBER_FIELD: Record<string, string | undefined> = {
  pop: 'count',
  back: 'count',
  forward: 'count',
  selectTab: 'index',
  removeTab: 'index',
}

/** The commands that create a node, and therefore take a route's params. */
const OPENING = ['push', 'present', 'navigate', 'replace', 'setRoot', 'switchTo', 'showDetail', 'insertTab']
const POINTING = ['popTo', 'selectTab', 'removeTab', 'dismiss', 'restart']

const MAX_COMPLETIONS = 50

/** Splits at the spaces that are outside strings, objects and arrays. */
function wordsOf(text: string): string[] {
  const words = ['']
  let depth = 0
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"?|./gs)) {
    if (token === '{' || token === '[') depth++
    if (token === '}' || token === ']') depth--
    if (depth <= 0 && /^\s$/.test(token)) words.push('')
    else words[words.length - 1] += token
  }
  return words.filter(Boolean)
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    throw new Error(`${text} is not JSON. Quote its keys and strings, as in {"id":"42"}.`)
  }
}

function fieldOf(type: string, word: string): [string, unknown] {
  // Also accept an option in code syntax, `{ repeat: true }`, because the navigator's advice writes it that way.
  const [, key, value] =
    /^([a-z]+)=(.+)$/is.exec(word) ?? /^\{\s*(repeat|force)\s*:\s*(true|false)\s*\}$/.exec(word) ?? []
  if (key && value) return [key, /^([{["\d-]|true$|false$)/.test(value) ? parseJson(value) : value]
  const numberField = /^-?\d+$/.test(word) && NUMBER_FIELD[type]
  if (numberField) return [numberField, Number(word)]
  if (!/^([{["]|-?\d+$|true$|false$)/.test(word)) return [WORD_FIELD[type] ?? 'route', word]
  const takesParams = type === 'setParams' || OPENING.includes(type) || POINTING.includes(type)
  return [type === 'finish' ? 'result' : takesParams ? 'params' : 'payload', parseJson(word)]
}

/**
 * Reads a command as the timeline writes it (`push product {"id":"42"} repeat=true`), as JSON, or as a link
 * (`/products/42`). Throws an error that says what is wrong.
 */
export function parseCommandLine(line: string): EncodedCommand {
  const text = line.trim()
  if (/^(\/|[a-z][\w+.-]*:\/\/)/i.test(text)) return { type: 'openLink', url: text }
  if (text.startsWith('{')) {
    const command = parseJson(text)
    if (isPlainObject(command) && typeof command.type === 'string') return command as EncodedCommand
    throw new Error('A command in JSON needs a "type", as in {"type":"pop"}.')
  }
  const [type = '', ...words] = wordsOf(text)
  const fields = words.map((word) => fieldOf(type, word))
  const twice = fields.findIndex(([key], index) => fields.findIndex(([other]) => other === key) < index)
  if (twice >= 0) throw new Error(`Did not expect ${words[twice]}. Params are JSON, as in {"id":"42"}.`)
  return { ...Object.fromEntries(fields), type }
}

/**
 * Parses a line of the prompt, and refuses a field that the command would ignore. `types` are the app's command types.
 * The app itself refuses other types, and validates the values.
 */
export function parsePrompt(line: string, types: readonly string[]): EncodedCommand {
  const command = parseCommandLine(line)
  const { type, ...given } = command
  const fields = fieldsOf(type)
  const stray = Object.keys(given).find((key) => ![...fields, ...OPTIONS].includes(key))
  if (stray === undefined || !types.includes(type)) return command
  const word =
    wordsOf(line.trim())
      .slice(1)
      .find((one) => fieldOf(type, one)[0] === stray) ?? stray
  const takes = fields.length > 0 ? ` It takes ${fields.map((field) => `${field}=`).join(', ')}.` : ''
  throw new Error(
    `${type} does not take ${word}.${word.includes('=') || word === stray ? didYouMean(stray, [...fields, ...OPTIONS], takes) : takes}`,
  )
}

/** `line` is the whole line with the completion in it. */
export interface Completion {
  line: string
  label: string
  hint?: string | undefined
}

function paramsFor({ samples, keys }: WireRoute): string[] {
  const blank = Object.fromEntries(keys.map((key) => [key, '']))
  return [...new Set([...samples, blank].map((params) => JSON.stringify(params)))].filter((json) => json !== '{}')
}

function candidatesFor(line: string, types: readonly string[], routes: readonly WireRoute[]): Completion[] {
  if (line.startsWith('/')) {
    return routes.flatMap(({ name, path, samples: [sample] }) => {
      const filled = (key: string) =>
        isPlainObject(sample) && typeof sample[key] === 'string' ? sample[key] : `:${key}`
      const url = path?.split('?')[0]!.replace(/:(\w+)/g, (_, key: string) => filled(key))
      return url?.startsWith('/') ? { line: url, label: url, hint: name } : []
    })
  }
  const [type = '', name, ...rest] = line.split(/ +/)
  const takesRoute = (one: string) => OPENING.includes(one) || POINTING.includes(one)
  if (name === undefined) return types.map((one) => ({ line: takesRoute(one) ? `${one} ` : one, label: one }))
  if (!takesRoute(type)) return []
  if (rest.length) {
    const route = routes.find((one) => one.name === name)
    return (route ? paramsFor(route) : []).map((json) => ({ line: `${type} ${name} ${json}`, label: json }))
  }
  return routes.map((route) => ({
    line: `${type} ${route.name}${route.keys.length && OPENING.includes(type) ? ' ' : ''}`,
    label: route.name,
    hint: route.path ?? route.kind,
  }))
}

/**
 * Returns completions for a command type, a route, its params or a link. Completions that start with the typed text
 * come first.
 */
export function complete(line: string, types: readonly string[], routes: readonly WireRoute[]): Completion[] {
  const typed = (line.startsWith('/') ? line : line.replace(/^(\S+ +){1,2}/, '')).toLowerCase()
  const place = ({ label }: Completion) => label.toLowerCase().indexOf(typed)
  const found = candidatesFor(line, types, routes).filter((one) => place(one) >= 0)
  if (found.some((one) => one.line === line)) return []
  return found.toSorted((a, b) => Math.sign(place(a)) - Math.sign(place(b))).slice(0, MAX_COMPLETIONS)
}
