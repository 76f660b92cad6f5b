/** Where the bracket at `start` is closed, or the end of a text that was cut before that. */
function endOfSpan(text: string, start: number): number {
  let depth = 0
  let isInString = false
  for (let at = start; at < text.length; at++) {
    const mark = text[at]!
    if (mark === '\\') at++
    else if (mark === '"') isInString = !isInString
    else if (isInString) continue
    else if (mark === '{' || mark === '[') depth++
    else if ((mark === '}' || mark === ']') && --depth === 0) return at + 1
  }
  return text.length
}

/** `text` with `replace` applied to each outermost pair of brackets that holds a quote, and so may be JSON with a key. */
export function replaceJsonSpans(text: string, replace: (span: string, start: number) => string): string {
  if (!text.includes('"')) return text
  const opening = /[[{]/g
  let done = ''
  let from = 0
  for (let found; (found = opening.exec(text));) {
    const end = (opening.lastIndex = endOfSpan(text, found.index))
    const span = text.slice(found.index, end)
    done += text.slice(from, found.index) + (span.includes('"') ? replace(span, found.index) : span)
    from = end
  }
  return done + text.slice(from)
}
