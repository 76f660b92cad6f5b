import type { Step } from '../../recording/format.ts'
import type { JournalEntry, Journal } from './journal.ts'

/** The step, or the start of the recording, during which something happened. */
export type Owner = JournalEntry<'step'> | JournalEntry<'start'>

export type TextList = 'errors' | 'consoleErrors' | 'failedRequests' | 'gaps'

/** What the parts of `WholeRecorder` need of it to add steps and to annotate them. */
export interface StepRecorder {
  readonly journal: Journal
  readonly isOn: boolean
  /** The latest step. */
  readonly last: Owner
  /** In milliseconds since the recording began. */
  now(): number
  add(step: Step): JournalEntry<'step'>
  /** Removes `entry` if it is the latest step. */
  takeBack(entry: JournalEntry<'step'>): void
  /** Adds to one of the lists of `owner`, which defaults to the latest step. */
  note(list: TextList, text: string, owner?: Owner): void
  /** Removes a note that something could not be recorded from the gaps of `owner`, as it was recorded after all. */
  retract(gap: string, owner: Owner): void
}
