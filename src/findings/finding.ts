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

/** A navigation problem that was found in the log. */
export interface Finding {
  kind: FindingKind
  /** What happened. Code is put between backticks. */
  message: string
  /** One sentence on how to fix the problem. */
  advice: string
  /** The line of the app's own code to look at. */
  origin: Issuer
  /** The navigations that show the problem, in order. */
  navigations: Navigation[]
  /**
   * Findings with the same kind and subject count as one finding. Defaults to the origin's line, or else the message.
   */
  subject?: string | undefined
}

/** A finder is called after each command. `log` ends with the navigation that the command belongs to. */
export type Finder = (log: readonly Navigation[]) => Finding | undefined

/** The commands of the log, each with its navigation, the latest first. */
export const latestFirst = (log: readonly Navigation[]) =>
  log.flatMap((navigation) => navigation.commands.map((command) => ({ command, navigation }))).reverse()
