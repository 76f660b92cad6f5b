import { orReason } from '../../core/commands/rejected-outcome.ts'
import { commandIn, isBrowserStep, type Step } from '../../recording/format.ts'
import type { Source, SourceCommand } from '../source.ts'
import { decodeCommand } from '../inspection/command-codec.ts'

/**
 * Returns a step's command, with the letter case of its type corrected. The file reader can correct only built-in
 * types, because the app's own types are known only here.
 */
export function commandOf(step: Step, { commands }: Source): SourceCommand {
  const isSame = (known: string) => known.toLowerCase() === step.type.toLowerCase()
  const type = commands.includes(step.type) ? step.type : (commands.find(isSame) ?? step.type)
  return decodeCommand({ ...commandIn(step), type })
}

/** Returns the reason why the source could never run a step, or undefined if the step is valid. */
export function faultOf(step: Step, source: Source): string | undefined {
  if (isBrowserStep(step)) {
    const { count = 1 } = step
    const isWhole = Number.isInteger(count) && (count as number) > 0
    return isWhole ? undefined : `Cannot ${step.type}: "count" must be a whole number from 1.`
  }
  return orReason(step, () => source.faultIn(commandOf(step, source)))
}

/**
 * Returns a command that reaches the destination of a browser step without using the browser. Returns undefined if the
 * step has no destination.
 */
export function commandToArrive({ tree, url }: Step): SourceCommand | undefined {
  if (tree !== undefined) return { type: 'restore', tree, keepHiddenTabs: true } as SourceCommand
  return typeof url === 'string' ? ({ type: 'openLink', url } as SourceCommand) : undefined
}

/**
 * Whether a step was blocked and changed nothing in the recording, but might succeed if it were issued now. A leave
 * guard at which the user chose to stay may be inactive now, since nothing has been typed into its form. A command that
 * the app resumed follows no redirect.
 */
export function isSpentBlock({ status, answers = [], cause, expect }: Step, activePath: string): boolean {
  if (status !== 'blocked') return false
  const hasStayed = answers.some(({ guard, answer }) => guard === 'leave' && answer === false)
  return hasStayed || (cause === 'app' && expect === activePath)
}
