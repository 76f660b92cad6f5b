import { now, pause } from '../../bridge/clock.ts'
import { PENDING_WORK } from '../../leaks/watch/markers.ts'
import { watchPendingWork } from '../../leaks/watch/pending-work.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'

const POLL = 60

/** For a new page, after the attach script, whose own timers it must not see. */
export const PENDING_SCRIPT = `(${watchPendingWork.toString()})('${PENDING_WORK}')\n//# sourceURL=navscope://pending.js`

/** Waits until `deadline`, or until the page has nothing under way that could end by then. One without `PENDING_SCRIPT` may always. */
export async function waitForPending(session: DevToolsSession, deadline: number): Promise<void> {
  for (let left; (left = deadline - now()) > 0; await pause(Math.min(POLL, left))) {
    const expression = `globalThis[Symbol.for('${PENDING_WORK}')]?.isDueWithin(${left})`
    const { result } = await session.send('Runtime.evaluate', { expression })
    if (result.value === false) return
  }
}
