import { describeCommand } from '../../recording/describe.ts'
import { matcher } from './matcher.ts'
import type { LoggedChange } from './page-log.ts'
import type { Line } from './timeline.ts'

export interface Filter {
  /** Words that a line must contain. A word that starts with `-` must be absent. */
  text: string
  show: 'all' | 'commands' | 'problems'
}

function textOf({ entry, started, finished }: LoggedChange): string {
  const command = entry
    ? [describeCommand(entry.command), entry.status, entry.reason, entry.cause.by, entry.from?.path]
    : []
  return [...command, ...[...started, ...finished].map((life) => life.path)].join(' ')
}

/**
 * Returns a function that filters the timeline's lines. The function tests each line only once, however often it is
 * called.
 */
export function createLineFilter({ text, show }: Filter): (lines: readonly Line[]) => readonly Line[] {
  const hasText = !!text.trim()
  if (!hasText && show === 'all') return (lines) => lines
  const matches = matcher(text)
  let source: readonly Line[] | undefined
  let passed: Line[] = []
  let seen = 0
  let isChangeShown = false

  function passes(line: Line): boolean {
    if ('life' in line) return isChangeShown && show === 'all'
    if (line.type !== 'change') return line.type === 'notice' || matches(line.text)
    const { entry } = line.change
    const isWanted = show === 'all' || (!!entry && (show === 'commands' || entry.status !== 'applied'))
    isChangeShown = isWanted && (!hasText || matches(textOf(line.change)))
    return isChangeShown
  }

  return (lines) => {
    if (lines !== source) [source, passed, seen] = [lines, [], 0]
    for (; seen < lines.length; seen++) if (passes(lines[seen]!)) passed.push(lines[seen]!)
    return passed
  }
}
