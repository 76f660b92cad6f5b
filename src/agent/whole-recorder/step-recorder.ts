import type { Step } from '../../recording/format.ts'
import type { Entry, Journal } from './journal.ts'

/** The step, or the start of the recording, during which something happened. */
export type Owner = Entry<'step'> | Entry<'start'>

export type TextList = 'errors' | 'consoleErrors' | 'failedRequests' | 'gaps'

/** What the parts of `WholeRecorder` need of it to add steps and to annotate them. */
export interface StepRecorder {
  readonly journal: Journal
  readonly isOn: boolean
  /** The latest step. */
  readonly last: Owner
  /** In milliseconds since the recording began. */
  now(): number
  add(step: Step): Entry<'step'>
  /** Removes `entry` if it is the latest step. */
  takeBack(entry: Entry<'step'>): void
  /** Adds to one of the lists of `owner`, which defaults to the latest step. */
  note(list: TextList, text: string, owner?: Owner): void
  /** Takes back a gap that has been filled since. */
  retract(gap: string, owner: Owner): void
}
