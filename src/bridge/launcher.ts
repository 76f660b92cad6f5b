import type { Explanation } from '../leaks/explain/explain-leaks.ts'
import type { SurvivingNode } from '../leaks/watch/watcher.ts'

/** The global through which `navscope open` does for the panel what an extension cannot: take a heap snapshot. */
export const LAUNCHER_BINDING = '__navscopeExplainLeaks'

/** `pageUrl` is that of the inspected tab. */
export type ExplainThroughLauncher = (pageUrl: string, nodes: SurvivingNode[]) => Promise<Explanation>
