import type { Leak } from '../leaks/judge/verdict.ts'
import type { Explanation } from '../leaks/holders/explain-leaks.ts'
import type { SurvivingNode } from '../leaks/watch/watcher.ts'

/** The global through which `navscope open` does for the panel what an extension cannot: take a heap snapshot. */
export const LAUNCHER_BINDING = '__navscopeExplainLeaks'

/** `pageUrl` is that of the inspected tab. */
export type ExplainThroughLauncher = (pageUrl: string, nodes: SurvivingNode[]) => Promise<Explanation>

/** The same for visiting the finished screens again, to see what grows. */
export const GROWTH_BINDING = '__navscopeMeasureGrowth'

export interface GrowthVerdict {
  leaks: Leak[]
  kept: Leak[]
  /** Why something could not be judged. */
  doubts: string[]
  /** What was not seen. */
  notes: string[]
  /** How many routes were visited again. */
  measured: number
}

export type MeasureThroughLauncher = (pageUrl: string, agentId: string) => Promise<GrowthVerdict>

/** The same for asking what that is doing now. */
export const PROGRESS_BINDING = '__navscopeGrowthProgress'

export interface Progress {
  label: string
  /** How far it has come, from 0 to 1, where that is known. */
  share?: number
}

export type AskProgress = (agentId: string) => Promise<Progress | undefined>

/** The same for stopping it. It takes the agent's id. */
export const CANCEL_BINDING = '__navscopeCancelGrowth'
