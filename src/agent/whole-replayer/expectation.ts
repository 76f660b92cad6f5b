import { describeOutcome } from '../../recording/describe.ts'
import { isBrowserStep, ledTo, tracesOf, type Step } from '../../recording/format.ts'
import { isRecordedPath } from '../../recording/recorded-path.ts'
import { mayBeSame } from '../../recording/secrets/placeholders.ts'
import { looksVolatile } from '../../recording/whole/answers/compare-requests.ts'

/** How many steps later than the replay's a slow answer may have made a navigation come. */
const LEEWAY = 3

/** Which item it opened. A query is left out, as it may hold a date, and so is what is new on each run. */
const subjectOf = ({ url, params }: Step) =>
  JSON.stringify([typeof url === 'string' && url.replace(/\?.*/s, ''), params]).replace(/[\w.-]+/g, (word) =>
    looksVolatile(word) ? '#' : word,
  )

function isSame(wanted: Step, seen: Step, isExact: boolean): boolean {
  const isAlike =
    (['type', 'route', 'name', 'status'] as const).every((field) =>
      mayBeSame(wanted[field] as string, seen[field] as string),
    ) && isRecordedPath(wanted.expect, seen.expect)
  // A live server makes up other ids.
  return isAlike && (!isExact || mayBeSame(subjectOf(wanted), subjectOf(seen)))
}

/**
 * The command that a step should have led to and has not, in words. Only its last counts: a redirect that is faster
 * than it was leaves out those before it. Around a page load, only the screen is compared.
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
