import { encode, type Json } from './codec.ts'

/** The number of characters that each value is assumed to take, in addition to its text. */
const OVERHEAD = 4

/**
 * Like `encode`, but limited to about `budget` characters. The parts that do not fit are replaced by `$opaque` markers.
 */
export function encodeWithin(value: unknown, budget: number): Json {
  budget -= OVERHEAD
  return encode(value, {
    list(items, copy) {
      const copies: Json[] = []
      for (const item of items) {
        if (budget < 0) return [...copies, { $opaque: 'more items, cut' }]
        budget -= OVERHEAD
        copies.push(copy(item))
      }
      return copies
    },
    fields(object, copy) {
      const entries: [string, Json][] = []
      for (const key in object) {
        budget -= key.length
        if (budget < 0) return [...entries, ['…', { $opaque: 'more keys, cut' }]]
        budget -= OVERHEAD
        entries.push([key, copy(key)])
      }
      return entries
    },
    text(text) {
      if (text.length > Math.max(budget, 100)) return { $opaque: `a string of ${text.length} characters, cut` }
      budget -= text.length
      return text
    },
  })
}
