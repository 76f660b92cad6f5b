import { describeOutcome } from '../../recording/describe.ts'
import { isBrowserStep, ledTo, tracesOf, type Step } from '../../recording/format.ts'
import { isRecordedPath } from '../../recording/recorded-path.ts'
import { mayBeSame } from '../../recording/secrets/placeholders.ts'
import { looksVolatile } from '../../recording/whole/answers/compare-requests.ts'

/** A slow answer may have delayed a navigation in the recording, so the screens of this many later steps match too. */
const LEEWAY = 3

/**
 * Returns a text that identifies the item which a step opened. It omits the query, which may hold a date, and any value
 * that is new on each run.
 */
const subjectOf = ({ url, params }: Step) =>
  JSON.stringify([typeof url === 'string' && url.replace(/\?.*/s, ''), params]).replace(/[\w.-]+/g, (word) =>
    looksVolatile(word) ? '#' : word,
  )

function isSame(wanted: Step, seen: Step, isExact: boolean): boolean {
  const isAlike =
    (['type', 'route', 'name', 'status'] as const).every((field) =>
      mayBeSame(wanted[field] as string, seen[field] as string),
    ) && isRecordedPath(wanted.expect, seen.expect)
  // A live server generates different ids, so the items are compared only if `isExact`.
  return isAlike && (!isExact || mayBeSame(subjectOf(wanted), subjectOf(seen)))
}

/**
 * Describes the command that a step should have caused but has not. Only the step's last command counts, because a
 * redirect that is faster than in the recording skips the commands before it. Around a page load, only the screen is
 * compared.
 */
export function missingCommand(step: Step, seen: readonly Step[], isExact: boolean): string | undefined {
  const wanted = isBrowserStep(step) || tracesOf(step).loads ? undefined : ledTo(step).at(-1)
  return wanted && !seen.some((one) => isSame(wanted, one, isExact)) ? describeOutcome(wanted) : undefined
}

/** The address that a step should have reached and has not. */
export function missingAddress(step: Step): string | undefined {
  const { reaches } = tracesOf(step)
  const bare = (url: string) => subjectOf({ type: '', url: url.replace(/\/?([?#].*|$)/s, '') })
  return reaches !== undefined && !mayBeSame(bare(reaches), bare(location.pathname)) ? `the page ${reaches}` : undefined
}

export const isExpectedAt = (path: string, step: Step, upcoming: readonly Step[]) =>
  step.expect === undefined || [step, ...upcoming.slice(0, LEEWAY)].some(({ expect }) => isRecordedPath(expect, path))
