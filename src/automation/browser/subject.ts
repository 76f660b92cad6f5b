import type { AgentClient } from '../../bridge/connection.ts'
import type { Pace } from '../../bridge/staged-target.ts'
import type { Survey } from '../../bridge/wire.ts'
import type { ReplayTarget } from '../../recording/replay.ts'
import type { LeakChecker } from '../leaks/leak-checker.ts'
import type { HeldWrites } from '../network/held-writes.ts'
import { HOW_TO_SIGN_IN } from './sign-in-wall.ts'

/** An app that can be run again and again, such as a `ChromeApp`. */
export interface Subject {
  readonly target: ReplayTarget
  readonly agent: AgentClient
  readonly leaks: Pick<LeakChecker, 'check'>
  /** Only where there is a network to guard. */
  readonly writes?: HeldWrites
  /** Only where whole recordings can be replayed. */
  readonly pace?: Pace
  /** Waits until the page shows its screen, and tells what that is. Only for an agent that can survey. */
  settle(): Promise<Survey>
  /** Loads the app anew, with nothing left of earlier runs. */
  startAfresh(): Promise<void>
}

/** The page errors that came as the app loaded. Ask before anything else has run. */
export async function loadErrors(agent: AgentClient): Promise<string[]> {
  const { entries } = await agent.call('read', { after: 0 })
  return entries.flatMap((entry) => (entry.type === 'error' ? entry.message : []))
}

/** For a run in which the app never left the screen that it started on. */
export async function whyNowhere(agent: AgentClient): Promise<string> {
  const { path, notice } = await agent.call('status', {})
  const guessed = agent.info.isGuessing
    ? "No known router was found. If the app uses Navscope's navigator, call inspect(nav). "
    : ''
  return `No screen finished, as the app never left ${path.split('/').at(-1)}. ${notice ?? `${guessed}${HOW_TO_SIGN_IN}`}`
}
