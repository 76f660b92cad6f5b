import { setTimeout as delay } from 'node:timers/promises'
import { LEAST_LOOP_TURNS, SHORTEST_POLL } from '../../../leaks/limits.ts'
import type { GrowthProbe } from '../evidence/growth-probe.ts'
import type { AppUnderTest } from '../app-under-test.ts'
import { stay, type Scenario } from './scenario.ts'

/** A scenario that fires the timers which a screen keeps running while it is open. `reopen` opens the screen again. */
export function pollsOf(
  { route }: Scenario,
  reopen: () => Promise<number>,
  app: AppUnderTest,
  probe: GrowthProbe,
): Scenario {
  let since = 0
  async function turn(): Promise<boolean> {
    // The next timer may be set only after a response has been rendered.
    if ((await probe.pollsSince(since)).length === 0) await delay(SHORTEST_POLL)
    const ids = await probe.pollsSince(since)
    await probe.skipTo(ids)
    await app.settle()
    return ids.length > 0
  }
  return {
    name: `the polls of ${route}`,
    kind: 'polls',
    route,
    async prepare() {
      since = await reopen()
      for (let turns = 0; turns <= LEAST_LOOP_TURNS; turns++) if (!(await turn())) return false
      return true
    },
    run: () => turn().then(() => {}),
    leave: stay,
  }
}
