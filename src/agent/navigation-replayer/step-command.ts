import { orReason } from '../../core/commands/rejected-outcome.ts'
import { commandIn, isBrowserStep, type Step } from '../../recording/format.ts'
import type { Source, SourceCommand } from '../source.ts'
import { decodeCommand } from '../inspection/command-codec.ts'

/** The reader can mend the letter case of built-in types only. That of the app's own is known here. */
export function commandOf(step: Step, { commands }: Source): SourceCommand {
  const isSame = (known: string) => known.toLowerCase() === step.type.toLowerCase()
  const type = commands.includes(step.type) ? step.type : (commands.find(isSame) ?? step.type)
  return decodeCommand({ ...commandIn(step), type })
}

/** Why the source could never run a step. */
export function faultOf(step: Step, source: Source): string | undefined {
  if (isBrowserStep(step)) {
    const { count = 1 } = step
    const isWhole = Number.isInteger(count) && (count as number) > 0
    return isWhole ? undefined : `Cannot ${step.type}: "count" must be a whole number from 1.`
  }
  return orReason(step, () => source.faultIn(commandOf(step, source)))
}

/** The command that goes where a browser's step went, without the browser. Undefined if the step does not say where. */
export function commandToArrive({ tree, url }: Step): SourceCommand | undefined {
  if (tree !== undefined) return { type: 'restore', tree, keepHiddenTabs: true } as SourceCommand
  return typeof url === 'string' ? ({ type: 'openLink', url } as SourceCommand) : undefined
}

/**
 * Whether a step was blocked, changed nothing, and might get through if it were issued now. The guard that the user told
 * to stay may be gone, as nothing has been typed into its form. A command that the app resumed follows no redirect.
 */
export function isSpentBlock({ status, answers = [], cause, expect }: Step, activePath: string): boolean {
  if (status !== 'blocked') return false
  const hasStayed = answers.some(({ guard, answer }) => guard === 'leave' && answer === false)
  return hasStayed || (cause === 'app' && expect === activePath)
}
