import type { Navigator } from '../../core/navigator.ts'
import { applyBaseline } from '../leaks/report/baseline.ts'
import { withAgent } from './connect-in-process.ts'
import { describeFailure } from '../leaks/report/describe-leak.ts'
import { LeakChecker } from '../leaks/evidence/leak-checker.ts'
import { readLeakOptions, type LeakOptions } from './leak-options.ts'
import { processHeap } from '../leaks/evidence/process-heap.ts'
import { withLocalFiles } from '../leaks/report/source-files.ts'
import { GRACE_IN_NODE } from '../../leaks/limits.ts'
import { statusOf, type Leak } from '../../leaks/judge/verdict.ts'

/**
 * Runs `scenario`, forces a garbage collection, and returns the leaks among the nodes that the scenario finished.
 * Rejects if the nodes could not be judged, or if there were none to judge.
 */
export async function findLeaks(
  navigator: Navigator,
  scenario: () => unknown,
  options: LeakOptions = {},
): Promise<Leak[]> {
  if (typeof scenario !== 'function') {
    throw new TypeError(
      'The second argument must be a function that navigates, such as () => { nav.push(cart); nav.pop() }.',
    )
  }
  const { grace = GRACE_IN_NODE, baseline } = readLeakOptions(options)
  const verdict = await withAgent(navigator, async (agent) => {
    await run(scenario)
    return new LeakChecker(agent, processHeap).check(grace)
  })
  const { leaks } = applyBaseline(verdict.leaks, baseline)
  const sawNothing = verdict.judged.size === 0 && verdict.doubts.length === 0
  const doubts = sawNothing
    ? ['The scenario finished no node. Have it leave the screens that it opens.']
    : verdict.doubts
  if (statusOf({ leaks, doubts }) === 'could-not-judge') throw new Error(describeFailure([], doubts))
  return leaks.map((leak) => withLocalFiles(leak, '.'))
}

/**
 * A separate function, so that no suspended call keeps the scenario's result alive. That result may be a coordinator.
 */
async function run(scenario: () => unknown): Promise<void> {
  await scenario()
}

/** Like `findLeaks`, but rejects if there is a leak. The error says what holds the leaked screen, and on which line. */
export async function expectNoLeaks(
  navigator: Navigator,
  scenario: () => unknown,
  options?: LeakOptions,
): Promise<void> {
  const leaks = await findLeaks(navigator, scenario, options)
  if (leaks.length > 0) throw new Error(describeFailure(leaks, []))
}
