import type { AgentClient } from '../../bridge/connection.ts'
import type { ReplayTarget } from '../../recording/replay.ts'
import type { LeakChecker } from '../leaks/leak-checker.ts'

/** An app that can be run again and again, such as a `ChromeApp`. */
export interface Subject {
  readonly target: ReplayTarget
  readonly agent: AgentClient
  readonly leaks: Pick<LeakChecker, 'check'>
  /** Loads the app anew, with nothing left of earlier runs. */
  startAfresh(): Promise<void>
}

/** The page errors that came as the app loaded. Ask before anything else has run. */
export async function loadErrors(agent: AgentClient): Promise<string[]> {
  const { entries } = await agent.call('read', { after: 0 })
  return entries.flatMap((entry) => (entry.type === 'error' ? entry.message : []))
}
