import type { Cause } from '../../leaks/explain/index.ts'
import type { Growing } from './measure-growth.ts'
import { routesOf, type Leak } from './verdict.ts'

/** What a growing thing is called, for each way in which a snapshot may see it hold a screen. The rest are collections. */
const SEEN_AS: Partial<Record<Cause, Cause[]>> = {
  listener: ['listener', 'worker'],
  socket: ['socket', 'listener', 'worker'],
  interval: ['interval'],
  timer: ['interval'],
  timeout: ['interval'],
  'animation-frame': ['interval'],
  observer: ['observer'],
  // In a root that was never unmounted, every component is still mounted.
  component: ['list', 'root'],
}
/** A callback is written within this many lines of the call that takes it. */
const NEAR = 30
/** Stands for the lines between two files. */
const FAR = 1e6

export const isHeldByOwnCode = ({ library, location }: Leak) => !library && !!location?.mapped

const isAtRoute = (holder: Leak, { route }: Growing) => routesOf(holder).includes(route)

const linesApart = ({ location }: Leak, { origin }: Growing) =>
  location && origin?.url === location.url ? Math.abs(origin.line - location.line) : FAR

const isSameSort = ({ cause }: Leak, { causes }: Growing) =>
  (SEEN_AS[cause] ?? ['list']).some((one) => causes.some((its) => its === one))

/** Whether a holder of finished screens may be another view of what grows. */
function fits(holder: Leak, growing: Growing): boolean {
  if (growing.isKept) return false
  const isAlike = isSameSort(holder, growing) || growing.causes.includes('data')
  if (!isHeldByOwnCode(holder)) return isAtRoute(holder, growing) && (!!growing.library || isAlike)
  // What a layout leaves is measured at a screen inside it, and what a screen leaves as it goes, at the next.
  const wasLeftToo = routesOf(holder).some((route) => growing.finished.includes(route))
  return isAlike && (isAtRoute(holder, growing) || (wasLeftToo && linesApart(holder, growing) <= NEAR))
}

/** Lower for a better match. The first figure that differs decides. */
function misfitOf(holder: Leak, growing: Growing): number[] {
  const isSameLibrary = !!holder.library && growing.library?.name === holder.library.name
  return [+!isAtRoute(holder, growing), +!isSameLibrary, +!isSameSort(holder, growing), linesApart(holder, growing)]
}

const byMisfit = ({ misfit: a }: { misfit: number[] }, { misfit: b }: { misfit: number[] }) =>
  a.map((figure, at) => figure - b[at]!).find((difference) => difference !== 0) ?? 0

/**
 * The growth that each holder is reported with, where there is one. A library's object or a React root may hold a screen in
 * many ways, and is one fault. Two holders in own code are two faults, so only the better match of them joins any other growth.
 */
export function joinHolders(holders: readonly Leak[], all: readonly Growing[]): Map<Leak, Growing> {
  const pairs = holders.flatMap((holder) =>
    all.filter((one) => fits(holder, one)).map((growing) => ({ holder, growing, misfit: misfitOf(holder, growing) })),
  )
  const joined = new Map<Leak, Growing>()
  const taken = new Set<Growing>()
  for (const { holder, growing } of pairs.sort(byMisfit)) {
    const takesItAlone = isHeldByOwnCode(holder) && !growing.library && growing.cause !== 'root'
    if (joined.has(holder) || (takesItAlone && taken.has(growing))) continue
    joined.set(holder, growing)
    if (takesItAlone) taken.add(growing)
  }
  return joined
}
