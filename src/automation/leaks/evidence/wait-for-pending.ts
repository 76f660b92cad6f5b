import { now, pause } from '../../../bridge/clock.ts'
import { PENDING_WORK } from '../../../leaks/watch/markers.ts'
import type { DevToolsSession } from '../../browser/devtools-session.ts'

const POLL = 60

/**
 * Waits until `deadline`, or until the page has no pending work that could end by then. A page without the `pending`
 * script is always given the full time.
 */
export async function waitForPending(session: DevToolsSession, deadline: number): Promise<void> {
  for (let left = deadline - now(); left > 0; left = deadline - now()) {
    const expression = `globalThis[Symbol.for('${PENDING_WORK}')]?.isDueWithin(${left})`
    const { result } = await session.send('Runtime.evaluate', { expression })
    if (result.value === false) return
    await pause(Math.min(POLL, left))
  }
}
