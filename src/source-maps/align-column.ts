const ARROW = String.raw`(?:async\s*)?(?:\([^()]*\)\s*(?::[^=()]*)?|[\w$]+\s*)=>`
const IN_FUNCTION_HEAD = /\bfunction\s*\*?\s*[\w$]*\s*$/
const FIRST_NAME = /^\s*(?:export\s+)?(?:(?:const|let|var)\s+)?/

/** What stands at a column, as a pattern that finds its like, and the column at which that starts. */
function tokenAt(line: string, column: number): [pattern: string, start: number] | undefined {
  const ahead = line.slice(column)
  if (new RegExp(`^${ARROW}`).test(ahead)) return [ARROW, column]
  const head = IN_FUNCTION_HEAD.exec(line.slice(0, column))
  if (head) return [String.raw`\bfunction\b`, head.index]
  // A bundler tells two variables of one name apart by a suffix.
  const name = /^[\w$]+/.exec(ahead)?.[0].replace(/\$\d+$/, '')
  return name ? [String.raw`(?<![\w$])${name.replaceAll('$', '\\$')}(?!\w)`, column] : undefined
}

/**
 * For a map that has only lines, such as webpack's `cheap` ones: the column in the line as written that answers to one
 * in the line as it ran. It takes the same arrow, function or name, counted from the left.
 */
export function alignColumn(ran: string, column: number, written: string): number {
  const [pattern, start = 0] = tokenAt(ran, column) ?? []
  const startsIn = (line: string) =>
    pattern ? [...line.matchAll(new RegExp(pattern, 'g'))].map(({ index }) => index) : []
  const nth = startsIn(ran).filter((index) => index < start).length
  const candidates = startsIn(written)
  return candidates[nth] ?? candidates.at(-1) ?? FIRST_NAME.exec(written)![0].length
}
