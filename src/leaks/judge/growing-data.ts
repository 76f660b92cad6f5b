/* The judge's stage for data and array buffers that still grow after all other growing things have been closed. */
import { PERIOD } from '../limits.ts'
import type { Remains } from '../origins/group-by-origin.ts'
import { isRunBy } from './assess.ts'
import { assessAsCache } from './caches.ts'
import type { Growing, ScenarioFacts } from './evidence.ts'
import type { Inquiry } from './inquiry.ts'
import { BY_TIMEOUT } from './open-things.ts'
import { growthOf, leakOfGrowth } from './to-leaks.ts'
import type { Leak } from './verdict.ts'

/**
 * Finds the code that created the buffers. A buffer's bytes have no call stack, but its small JavaScript object is
 * sometimes sampled.
 */
function makerOf({ repeats }: Growing, own: readonly Remains[]): Remains | undefined {
  const samples = ({ parts }: Remains) => repeats.filter((repeat) => parts[0]!.byRepeat[repeat]).length
  return own.filter((one) => samples(one) > PERIOD).sort((a, b) => samples(b) - samples(a))[0]
}

export function judgeData(inquiry: Inquiry, scenarios: readonly ScenarioFacts[], opened: readonly Growing[]): Leak[] {
  const { evidence } = inquiry
  const callbacks = inquiry.leakedCallbacks(opened)
  const own = evidence.remains.filter(
    ({ origin, parts: [part] }) => origin && part?.kind === 'data' && !isRunBy(callbacks, part),
  )
  // The data may be in a cache whose entries were not recorded, so first fire the timeouts that would empty such a
  // cache.
  const visits = scenarios.filter(({ kind }) => kind !== 'polls')
  for (const remains of own.filter((one) => !inquiry.releaseOf(one))) {
    const { growing } = inquiry.assessor.assess(remains, visits)
    if (!growing) continue
    inquiry.requests.push({ type: 'release', growing: { ...growing, remains: { ...remains, keeper: BY_TIMEOUT } } })
    inquiry.undecided.add(growing.scenarios[0]!.name)
  }
  const buffers: Remains = {
    key: 'buffers',
    parts: [{ kind: 'buffer', what: 'array buffer', byRepeat: evidence.buffers }],
  }
  const all = inquiry.settle([
    ...own.map((remains) => assessAsCache(inquiry, remains, scenarios)),
    ...scenarios.map((scenario) => assessAsCache(inquiry, buffers, [scenario])),
  ])
  return all.flatMap((growing) => {
    // The buffers of a scenario are counted as part of that scenario's first data leak.
    const beside = all.filter((other) => other.scenarios[0] === growing.scenarios[0])
    const hasBuffers = beside[0] === growing && beside.some(({ remains }) => remains === buffers)
    if (growing.remains === buffers && !hasBuffers) return []
    const remains = growing.remains === buffers ? (makerOf(growing, own) ?? buffers) : growing.remains
    const growth = growthOf(growing.repeats, growing.parts, {}, hasBuffers ? evidence.buffers : {})
    return leakOfGrowth({ ...growing, remains }, [], growth, evidence)
  })
}
