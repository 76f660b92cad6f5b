import type { Trail, WireIssuer } from '../../bridge/trail.ts'
import { hashesOf, mountedComponents, renderCounts, searchRootsAgain, type MountedComponent } from './mounted.ts'
import { pageCauses } from './page-causes.ts'
import type { UrlOf } from './page-load.ts'
import { censusOf, remountsIn, type Census, type RouteLayouts } from './remounts.ts'

/** The most components that a trail lists as left by the user. This is enough for several screens. */
const MAX_LEFT = 300

/**
 * Matches the React functions that run an effect a second time. Only the development build has these names, and only
 * that build runs effects twice.
 */
const REPEATING_EFFECT = /reconnectPassiveEffects|reappearLayoutEffects|invoke(Passive|Layout)EffectMountInDEV/

export const toolIssuer = (by: Trail['by']): WireIssuer => ({ kind: 'tool', name: by })

export const directionOf = (delta: number | undefined) => (delta ? (delta < 0 ? 'back' : 'forward') : undefined)

/**
 * Marks the address of a page load as unmatched, for a router that shows its first screen when `hasRoute` is false. An
 * address that the server redirected is the server's, and `/` needs no route.
 */
export function withUnmatched(load: Trail | undefined, hasRoute: (url: string) => boolean): Trail | undefined {
  const [asked, next] = load?.hops ?? []
  if (asked && /^\/[^?#]/.test(asked.url) && next?.issuer.kind !== 'server' && !hasRoute(asked.url))
    asked.isUnmatched = true
  return load
}

/** A summary of the mounted components that keeps none of them alive. */
interface MountedNow {
  renders: string | undefined
  census: Census | undefined
  hashes: Set<number>
}

/** Makes the trails of one source's commands. */
export class Trails {
  readonly page = pageCauses()
  /** What was mounted when the navigation under way began. */
  #before: Census | undefined
  /** The hashes of the components that were mounted when the user navigated, with the most recent last. */
  readonly #seen = new Set<number>()
  #mounted: MountedNow | undefined
  #hasOpened = false
  #bypassedRouter: Trail['bypassesRouter']
  readonly #watchesRemounts: boolean

  /** A router of stacks and tabs passes `watchesRemounts: false`, because by design each screen has its own layout. */
  constructor({ watchesRemounts }: { watchesRemounts: boolean }) {
    this.#watchesRemounts = watchesRemounts
  }

  /**
   * Returns the trail of the page load. If `isGuessing`, the source only infers its routes and a real router may still
   * replace it, so the load is not ended.
   */
  ofLoad(url: string, urlOf: UrlOf, isGuessing = false): Trail | undefined {
    if (typeof document === 'undefined') return undefined
    const { load } = this.page
    searchRootsAgain()
    if (!isGuessing) load.end()
    load.isSinglePage ||= !isGuessing
    return load.trail(url, urlOf)
  }

  /**
   * For a router that has not read the address yet. Whether the load bypassed the router is then told with the move
   * that opens the address, because only that move shows whether the address is a route.
   */
  beforeAddress(load: Trail | undefined): Trail | undefined {
    this.#bypassedRouter = load?.bypassesRouter
    return load && { ...load, bypassesRouter: undefined }
  }

  /** Starts the trail of a requested navigation. Call this before the router can unmount anything. */
  open(by: Trail['by'], url: string, issuer: WireIssuer): Trail {
    const trail: Trail = { ...this.page.stamp(), by, hops: [{ url, issuer }] }
    const mayBeLate = issuer.kind === 'call' && this.#seen.size > 0
    if (this.#watchesRemounts) this.#before = this.#mountedNow().census
    this.#hasOpened = true
    this.page.loops.sawCommand(by, url)
    this.page.load.unfinished = trail
    if (by !== 'app') {
      for (const hash of this.#mountedNow().hashes) this.#remember(hash)
      return trail
    }
    trail.isRepeatedEffect = REPEATING_EFFECT.test(issuer.calls ?? '') || undefined
    if (mayBeLate) {
      const present = this.#mountedNow().hashes
      trail.left = [...this.#seen].filter((hash) => !present.has(hash)).slice(-MAX_LEFT)
    }
    return trail
  }

  /** Like `open`, for the browser's own move by `delta` entries. `delta` is 0 for a page load or an edited address. */
  openMove(url: string, delta: number): Trail {
    const mover = this.page.issuerOfMove(delta)
    const isLoad = delta === 0 && !this.#hasOpened && mover.kind === 'browser'
    const issuer: WireIssuer = isLoad ? { kind: 'browser', name: 'page load' } : mover
    const trail = this.open('history', url, issuer)
    trail.move = isLoad ? 'load' : directionOf(delta)
    if (isLoad) trail.bypassesRouter = this.#bypassedRouter
    return trail
  }

  /**
   * Completes the trail of a navigation that has ended. Pass `routeLayouts` if the page now shows another route, or a
   * layout with other params.
   */
  close(trail: Trail, routeLayouts?: RouteLayouts): Trail {
    const { load } = this.page
    if (load.unfinished === trail) load.unfinished = undefined
    load.isSinglePage ||= !!trail.pushes
    if (!routeLayouts || !this.#before) return trail
    const mounted = mountedComponents()
    this.#mountedNow(mounted)
    const remounts = remountsIn(this.#before, mounted, routeLayouts)
    return remounts.length > 0 ? { ...trail, remounts } : trail
  }

  /** Records the mounted components in advance. The next navigation reuses the record unless React renders first. */
  prepare(): void {
    this.#mountedNow()
  }

  #mountedNow(given?: readonly MountedComponent[]): MountedNow {
    const renders = renderCounts()
    if (renders !== undefined && renders === this.#mounted?.renders) return this.#mounted
    const mounted = given ?? mountedComponents()
    const census = this.#watchesRemounts ? censusOf(mounted) : undefined
    this.#mounted = { renders, census, hashes: new Set(mounted.flatMap(hashesOf)) }
    return this.#mounted
  }

  #remember(hash: number): void {
    this.#seen.delete(hash)
    this.#seen.add(hash)
    if (this.#seen.size > 10 * MAX_LEFT) this.#seen.delete(this.#seen.values().next().value!)
  }
}
