import type { WireNode } from '../../bridge/wire.ts'
import type { LoggedChange, Life } from './page-log.ts'

export const VIEWS = ['Timeline', 'Stacks', 'Lifetimes', 'Leaks', 'Recording', 'Warnings'] as const

/** What the user has picked. */
export interface Choices {
  view: (typeof VIEWS)[number]
  /** The selected change. The graph and the stacks show the tree as it was after this change. */
  change: LoggedChange | undefined
  life: Life | undefined
  /** The index of a step of the recording, or -1 for its start. */
  step: number | undefined
  /** The tree that the command being typed would give. */
  preview: readonly WireNode[] | undefined
  /** The widths of the resizable columns, in percent. They are kept when the view changes. */
  shares: { names: number; stacks: number; view: number }
  /** What went wrong with the user's last action. */
  problem: string | undefined
}
