import { printParseErrorCode, visit } from 'jsonc-parser'
import { RECORDING_LIMITS, TOO_MANY_STEPS } from '../limits.ts'
import { Fault, lineAt, quote } from './fault.ts'
import { HOLDS_JSON, type Span } from './find-json.ts'

export interface Parsed {
  /** The top-level values. There are several if the file has one step per line. */
  values: unknown[]
  /** The line on which an item of `values`, or of a list of steps, begins. */
  lineOf(list: unknown[], index: number): string | undefined
}

interface Open {
  value: unknown[] | Record<string, unknown>
  key?: string
  /** The offset of each item. It is set only for a list that may hold steps. */
  offsets?: number[]
}

const CAUSES: Record<string, string> = {
  CommaExpected: 'a comma or a closing bracket is missing before',
  ColonExpected: 'a colon is missing before',
  ValueExpected: 'a value is missing before',
  PropertyNameExpected: 'a key in double quotes is missing before',
  CloseBraceExpected: 'a "}" is missing before',
  CloseBracketExpected: 'a "]" is missing before',
  UnexpectedEndOfString: 'a string does not end on its line, which a chat or an editor may have wrapped:',
  UnexpectedEndOfComment: 'a comment never ends:',
  InvalidEscapeCharacter: 'a backslash must be doubled in',
  InvalidCharacter: 'a tab or another control character must be escaped in',
}

const CUT_SHORT = 'the file ends in the middle of the recording. Part of it was lost: get the whole file.'

function explain(code: string, token: string): string {
  if (/^[“”„‘’]/.test(token)) return 'it has curly quotes, as a chat or a word processor makes. Use straight ones (").'
  if (token[0] === "'") return 'it has single quotes. Use double ones (").'
  if (token.startsWith('&quot')) return 'its quotes are written as HTML (&quot;). Copy the text as it is shown.'
  return `${CAUSES[code] ?? 'it is not JSON at'} ${quote(token)}.`
}

/**
 * Returns a text of the same length with every valid escape replaced by underscores. The parser builds a string piece
 * by piece and uses 30 bytes of heap per escape, as `replace` does. So the parser gets this text, and each string is
 * read from the original text.
 */
function withoutEscapes(source: string): string {
  const units = new Uint16Array(source.length).map((_, at) => source.charCodeAt(at))
  for (const { index } of source.matchAll(/\\(?:["\\/bfnrt]|u(?=[\da-fA-F]{4}))/g))
    units.fill('_'.charCodeAt(0), index, index + 2)
  return new TextDecoder('utf-16le').decode(units)
}

/** Parses JSON with comments and trailing commas, and stops at the first fault or limit. */
export function parseJson(text: string, { from, to }: Span): Parsed {
  // Wrap the text in a list, so that any number of top-level values is parsed in one pass.
  const source = `[${text.slice(from, to)}\n]`
  const fault = (cause: string, offset: number) => new Fault(cause, lineAt(text, Math.min(from + offset - 1, to - 1)))
  const values: unknown[] = []
  const offsetsByList = new Map<unknown, number[]>()
  const open: Open[] = []
  const endOfJson = new Error()
  const stringAt = (offset: number, length: number) => JSON.parse(source.slice(offset, offset + length)) as string

  function add(value: unknown, offset: number): void {
    const { value: parent, key, offsets } = open.at(-1)!
    if (offsets && offsets.push(offset) > RECORDING_LIMITS.steps) throw new Fault(TOO_MANY_STEPS)
    if (Array.isArray(parent)) parent.push(value)
    else if (key !== '__proto__') parent[key!] = value
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true })
  }

  function begin(value: Open['value'], offset: number): void {
    if (open.length > RECORDING_LIMITS.nesting)
      throw fault(`it is nested deeper than the limit of ${RECORDING_LIMITS.nesting} levels.`, offset)
    if (open.length > 0) add(value, offset)
    const mayHoldSteps = open.length < 2 || (open.length === 2 && open[1]!.key?.toLowerCase() === 'steps')
    const offsets = mayHoldSteps && Array.isArray(value) ? [] : undefined
    if (offsets) offsetsByList.set(value, offsets)
    open.push({ value, offsets })
  }

  /**
   * Ends the parse if only prose, such as a signature, follows a complete recording. Text after a single step is not
   * ignored, because it may be a malformed step.
   */
  function passOverProse(offset: number): void {
    const [only] = values
    const isWhole = Array.isArray(only) || Object.keys(only ?? {}).some((key) => key.toLowerCase() === 'steps')
    const rest = source.slice(offset)
    if (open.length === 1 && isWhole && !/^[\]}]/.test(rest) && !HOLDS_JSON.test(rest)) throw endOfJson
  }

  try {
    const visitor: Parameters<typeof visit>[1] = {
      onArrayBegin(offset) {
        if (open.length === 1) passOverProse(offset)
        begin(open.length > 0 ? [] : values, offset)
      },
      onObjectBegin: (offset) => begin({}, offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd(offset) {
        const isLast = offset === source.length - 1
        if (isLast !== (open.length === 1)) throw fault(isLast ? CUT_SHORT : 'there is one "]" too many.', offset)
        open.pop()
      },
      onObjectProperty(_, offset, length) {
        const key = stringAt(offset, length)
        const object = open.at(-1)!
        if (Object.hasOwn(object.value, key)) throw fault(`${quote(key)} is given twice. Keep one.`, offset)
        object.key = key
      },
      onLiteralValue(value: unknown, offset, length) {
        if (open.length === 1) passOverProse(offset)
        if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
          const digits = source.slice(offset, offset + length)
          if (!Number.isFinite(value) || (/^-?\d+$/.test(digits) && digits !== `${value}`))
            throw fault(`the number ${quote(digits)} is too large to be kept exactly. Put it in quotes.`, offset)
        }
        add(typeof value === 'string' ? stringAt(offset, length) : value, offset)
      },
      onError(error, offset, length) {
        const code = printParseErrorCode(error)
        if (open.length === 1 && code === 'CommaExpected') return
        passOverProse(offset)
        const isAtEnd =
          open.length > 1 && !source.slice(offset + length, -1).trim() && !/^[\]}]\s/.test(source.slice(offset))
        throw fault(isAtEnd ? CUT_SHORT : explain(code, source.slice(offset, offset + length)), offset)
      },
    }
    visit(withoutEscapes(source), visitor, { allowTrailingComma: true })
  } catch (thrown) {
    if (thrown !== endOfJson) throw thrown
  }
  return {
    values,
    lineOf(list, index) {
      const offset = offsetsByList.get(list)?.[index]
      return offset === undefined ? undefined : lineAt(text, from + offset - 1)
    },
  }
}
