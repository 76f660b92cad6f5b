import { fileInSignature } from '../holders/suspect.ts'
import { LARGEST_CACHE, LARGEST_CACHE_BYTES, LARGEST_HISTORY, PERIOD, REPEATS_TO_PROVE } from '../limits.ts'
import type { Remains } from '../origins/group-by-origin.ts'
import type { Assessment } from './assess.ts'
import type { ScenarioFacts } from './evidence.ts'
import type { Inquiry } from './inquiry.ts'
import { sumIn } from './trend.ts'

/** Assesses remains that may be in a cache. Proving their growth takes more repeats than any cache has room for. */
export function assessAsCache(inquiry: Inquiry, remains: Remains, scenarios: readonly ScenarioFacts[]): Assessment {
  const { assessor } = inquiry
  const { sought, bytes, buffers } = inquiry.evidence
  const file = remains.origin ? `${fileInSignature(remains.origin)}#` : 'buffer:'
  if (sought !== undefined && !sought.includes(file)) return { wanted: [], suspects: [] }
  const brief = assessor.assess(remains, scenarios)
  if (brief.growing && inquiry.wasProved(brief.growing)) return brief
  return assessor.assess(remains, scenarios, ({ name, kind }) => {
    const repeats = assessor.repeatsOf(name).map(({ number }) => number)
    if (sumIn(bytes, repeats) + sumIn(buffers, repeats) > LARGEST_CACHE_BYTES) return REPEATS_TO_PROVE
    return (kind === 'polls' ? LARGEST_HISTORY : LARGEST_CACHE) + PERIOD + 1
  })
}
