import type { Issuer } from '../causes/issuer.ts'
import type { Navigation } from '../causes/navigation.ts'

export const FINDING_TITLES = {
  'redirect-loop': 'Redirect loop',
  'back-trap': 'Back trap',
  'duplicate-entry': 'Duplicate entry',
  overridden: 'Overridden navigation',
  remount: 'Remount',
  'full-load': 'Full page load',
  'no-match': 'No match',
} as const

export type FindingKind = keyof typeof FINDING_TITLES

/** A fault of navigation that the log shows. */
export interface Finding {
  kind: FindingKind
  /** What happened. Code stands between backticks. */
  message: string
  /** One sentence on how to mend it. */
  advice: string
  /** The own line to look at. */
  origin: Issuer
  /** Those that show it, in their order. */
  navigations: Navigation[]
  /** Two findings of one kind with the same subject are one. The default is the origin's line, or else the message. */
  subject?: string | undefined
}

/** Is asked after each command. `log` ends with the navigation that the command belongs to. */
export type Finder = (log: readonly Navigation[]) => Finding | undefined

/** The commands of the log, each with its navigation, the latest first. */
export const latestFirst = (log: readonly Navigation[]) =>
  log.flatMap((navigation) => navigation.commands.map((command) => ({ command, navigation }))).reverse()
