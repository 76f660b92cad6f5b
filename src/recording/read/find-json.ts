import { Fault, lineAt, OtherKindOfFile } from './fault.ts'

/** The part of a text that holds the JSON. */
export interface Span {
  from: number
  to: number
}

/** The code fences of Markdown and Jira. No line of JSON can begin or end with a fence. */
const OPENING_FENCE = /^[ \t]*(?:(?:`{3,}|~{3,})[ \t]*[\w-]*|\{(?:code|noformat)(?::[^}\n]{0,100})?\})/gm
const CLOSING_FENCE = /(?:```|~~~|\{code\}|\{noformat\})[ \t]*$/gm

/** Matches a line that starts JSON. A `[` alone is not enough, because a title may begin with `[BUG-12]`. */
const OPENS_JSON = /^(?:\{|\[\s*(?:$|[{[\]"/]))/
/** Matches JSON inside a line, so that a line that has lost its first bracket is not mistaken for a title. */
export const HOLDS_JSON = /["”]\s*:\s*(?:["“{[\d-]|true|false|null)|\{\s*["“]/

function search(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from
  return pattern.exec(text)
}

/** Where the JSON begins, after any title lines and comments. */
function skipProse(text: string, { from, to }: Span): number | undefined {
  while (from < to) {
    const lineEnd = text.indexOf('\n', from)
    const next = lineEnd < 0 ? to : Math.min(lineEnd + 1, to)
    const line = text.slice(from, next).trimStart()
    if (line.startsWith('/*')) {
      const end = text.indexOf('*/', next - line.length + 2)
      if (end < 0) return from
      from = end + 2
    } else if (OPENS_JSON.test(line) || (!line.startsWith('//') && HOLDS_JSON.test(line))) return from
    else from = next
  }
  return undefined
}

/** The fenced blocks, and the text between them. */
function blocksIn(text: string): Span[] {
  const blocks: Span[] = []
  let at = 0
  for (let opening = search(OPENING_FENCE, text, at); opening; opening = search(OPENING_FENCE, text, at)) {
    const from = opening.index + opening[0].length
    const closing = search(CLOSING_FENCE, text, from)
    let to = closing?.index ?? text.length
    while (to > from && '`~'.includes(text[to - 1]!)) to--
    blocks.push({ from: at, to: opening.index }, { from, to })
    at = closing ? closing.index + closing[0].length : text.length
  }
  return [...blocks, { from: at, to: text.length }]
}

/** Finds the recording in a text that may be a whole bug report. */
export function findJson(text: string): Span {
  const found = blocksIn(text).flatMap((block) => {
    const from = skipProse(text, block)
    return from === undefined ? [] : { from, to: block.to }
  })
  // A report may also quote a response or a log, so prefer the blocks that look like steps.
  const likely = found.filter(({ from, to }) => /"(steps|type)"/i.test(text.slice(from, to)))
  const [first, second] = likely.length > 0 ? likely : found
  if (!first) throw new OtherKindOfFile(text.trim() ? 'it holds no JSON.' : 'it is empty.')
  if (second && likely.length > 0) {
    const other = lineAt(text, second.from + text.slice(second.from).search(/\S/))
    throw new Fault('a second block of steps begins here. Keep one recording in a file.', other)
  }
  return first
}
