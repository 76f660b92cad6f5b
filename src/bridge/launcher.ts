import type { Leak } from '../leaks/judge/verdict.ts'
import type { Explanation } from '../leaks/holders/explain-leaks.ts'
import type { SurvivingNode } from '../leaks/watch/watcher.ts'

/**
 * The name of the global function through which the panel asks `navscope open` to take a heap snapshot, which an
 * extension cannot do.
 */
export const LAUNCHER_BINDING = '__navscopeExplainLeaks'

/** `pageUrl` is the URL of the inspected tab. */
export type ExplainThroughLauncher = (pageUrl: string, nodes: SurvivingNode[]) => Promise<Explanation>

/** The name of the global function that has `navscope open` revisit the finished screens and measure growth. */
export const GROWTH_BINDING = '__navscopeMeasureGrowth'

export interface GrowthVerdict {
  leaks: Leak[]
  kept: Leak[]
  /** Why something could not be judged. */
  doubts: string[]
  /** Notes on what the measurement did not see. */
  notes: string[]
  /** How many routes were visited again. */
  measured: number
}

export type MeasureThroughLauncher = (pageUrl: string, agentId: string) => Promise<GrowthVerdict>

/** The name of the global function that reports the progress of the growth measurement. */
export const PROGRESS_BINDING = '__navscopeGrowthProgress'

export interface Progress {
  label: string
  /** The completed fraction, from 0 to 1, if it is known. */
  share?: number
}

export type AskProgress = (agentId: string) => Promise<Progress | undefined>

/** The name of the global function that cancels the growth measurement. The function takes the agent's id. */
export const CANCEL_BINDING = '__navscopeCancelGrowth'
