const ARROW = String.raw`(?:async\s*)?(?:\([^()]*\)\s*(?::[^=()]*)?|[\w$]+\s*)=>`
const IN_FUNCTION_HEAD = /\bfunction\s*\*?\s*[\w$]*\s*$/
const FIRST_NAME = /^\s*(?:export\s+)?(?:(?:const|let|var)\s+)?/

/** Returns a pattern that matches tokens like the token at `column`, and the column where that token starts. */
function tokenAt(line: string, column: number): [pattern: string, start: number] | undefined {
  const ahead = line.slice(column)
  if (new RegExp(`^${ARROW}`).test(ahead)) return [ARROW, column]
  const head = IN_FUNCTION_HEAD.exec(line.slice(0, column))
  if (head) return [String.raw`\bfunction\b`, head.index]
  // A bundler renames variables of the same name with a suffix such as `$1`, so remove the suffix.
  const name = /^[\w$]+/.exec(ahead)?.[0].replace(/\$\d+$/, '')
  return name ? [String.raw`(?<![\w$])${name.replaceAll('$', '\\$')}(?!\w)`, column] : undefined
}

/**
 * Finds the column in the original line (`written`) that corresponds to a column in the generated line (`ran`). This is
 * for source maps without columns, such as webpack's `cheap` maps. It picks the same occurrence of the arrow, function
 * or name, counted from the left.
 */
export function alignColumn(ran: string, column: number, written: string): number {
  const [pattern, start = 0] = tokenAt(ran, column) ?? []
  const startsIn = (line: string) =>
    pattern ? [...line.matchAll(new RegExp(pattern, 'g'))].map(({ index }) => index) : []
  const nth = startsIn(ran).filter((index) => index < start).length
  const candidates = startsIn(written)
  return candidates[nth] ?? candidates.at(-1) ?? FIRST_NAME.exec(written)![0].length
}
