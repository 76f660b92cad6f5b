import type { Counts } from './describe-growth.ts'
import type { Growth, Leak } from './verdict.ts'

export function describeBytes(bytes: number): string {
  return bytes < 1_000
    ? `${bytes} B`
    : bytes < 1e6
      ? `${Math.round(bytes / 1_000)} kB`
      : `${(bytes / 1e6).toFixed(1)} MB`
}

const GROWN: Record<keyof Counts, [one: string, many?: string]> = {
  roots: ['React root'],
  workers: ['worker'],
  sockets: ['connection'],
  timers: ['timer'],
  listeners: ['listener'],
  observers: ['observer'],
  objectUrls: ['object URL'],
  elements: ['element'],
  rules: ['CSS rule'],
  entries: ['entry', 'entries'],
}

/** For example: "about 124 kB, 1 observer and 1 entry". */
function describeCost(growth: Growth): string {
  const counts = Object.entries(GROWN).flatMap(([name, [one, many = `${one}s`]]) => {
    const count = growth[name as keyof typeof GROWN]
    return count ? `${count} ${count === 1 ? one : many}` : []
  })
  // Heap samples are not precise enough for amounts under 1 kB.
  const size = growth.bytes < 1_000 ? 'under 1 kB' : `about ${describeBytes(growth.bytes)}`
  return new Intl.ListFormat('en-GB').format([size, ...counts])
}

/** Describes what one visit adds to a leak, as far as that is known. */
export function describeGrowthOf({ growth, grows }: Leak): string {
  if (growth) return describeCost(growth)
  return grows === false ? 'adds nothing: only the last visits stay' : 'growth was not confirmed'
}

/** For example: "12 kB in reselect (index.js:40)". */
export function describeKeptSize({ library, location, bytes, growth }: Leak): string {
  const size = growth ? `${describeCost(growth)} a visit` : describeBytes(bytes ?? 0)
  const place = location?.mapped ? ` (${location.file.split('/').pop()}:${location.line})` : ''
  return `${size}${library ? ` in ${library.name}` : ''}${place}`
}
