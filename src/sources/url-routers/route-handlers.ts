import type { WireIssuer } from '../../bridge/trail.ts'
import { patch, undoAll } from '../../core/patch.ts'
import { callsOf, isRedirectStatus, siteOf } from '../causes/evidence.ts'
import { barePath } from '../causes/issuer-now.ts'
import { pageCauses } from '../causes/page-causes.ts'

type Handler = (...args: unknown[]) => unknown

/**
 * Returns a redirect's destination ('' if it names none), or undefined if `outcome` is not a redirect. A TanStack
 * Router redirect has an `options` object, and in earlier versions the redirect is the options object itself.
 */
function destinationOf(outcome: unknown): string | undefined {
  const { options, isRedirect } = Object(outcome) as { options?: { to?: string }; isRedirect?: boolean }
  if (isRedirect) return (outcome as { to?: string }).to ?? ''
  const isRedirecting = outcome instanceof Response && isRedirectStatus(outcome.status)
  return isRedirecting ? (outcome.headers.get('Location') ?? options?.to ?? '') : undefined
}

/** Watches the loaders, actions, guards and middleware of routes, which redirect by what they return or throw. */
export class RouteHandlers {
  /** The handlers that the current navigation has called and that have not finished. */
  running = new Set<WireIssuer>()
  /** The last handler that threw something other than a redirect. */
  failed: WireIssuer | undefined
  /** One record for each handler call, in call order, with its redirect if it made one. */
  #calls: { issuer?: WireIssuer; to?: string }[] = []
  readonly #watched = new WeakSet<object>()
  /** Each redirect is counted once, because a middleware passes on the redirect of the loader that it wraps. */
  readonly #seenRedirects = new WeakSet<object>()
  readonly #undos: (() => void)[] = []

  readonly isNew = (handler: unknown) => typeof handler === 'function' && !this.#watched.has(handler)

  /** Watches `owner[key]`, if it is a function that is not watched yet. */
  watch(owner: object | undefined, key: string | number, issuer: WireIssuer): void {
    const holder = owner as Record<string | number, Handler> | undefined
    const original = holder?.[key]
    if (!this.isNew(original)) return
    const described = () => ({ ...issuer, sites: [siteOf(original)] })
    const isPreload = (context: unknown) => (context as { preload?: unknown } | undefined)?.preload === true
    this.#undos.push(
      patch(holder, key, (call, ...args) => (isPreload(args[0]) ? call(...args) : this.#run(described(), call, args))),
    )
    this.#watched.add(holder![key]!)
  }

  /** Forgets what the handlers have done so far. Call this when a navigation or a redirect starts. */
  reset(): void {
    this.running = new Set()
    this.#calls = []
    this.failed = undefined
  }

  get hasRedirected(): boolean {
    return this.#calls.some(({ issuer }) => issuer)
  }

  /**
   * Returns the handler that redirected to `url`. If several handlers did, `follows` says which route's redirect the
   * router follows.
   */
  redirector(url: string, follows: 'outermost' | 'innermost'): WireIssuer {
    const all = this.#calls.filter(({ issuer }) => issuer)
    const fitting = all.filter(({ to }) => barePath(to!).endsWith(barePath(url)))
    const unwatched = pageCauses().takeRedirect()
    const chosen = (fitting.length > 0 ? fitting : all).at(follows === 'outermost' ? 0 : -1)
    return chosen?.issuer ?? unwatched ?? { kind: 'unknown' }
  }

  stop(): void {
    undoAll(...this.#undos.splice(0))()
  }

  #run(issuer: WireIssuer, call: Handler, args: unknown[]): unknown {
    const { running } = this
    const noted: { issuer?: WireIssuer; to?: string } = {}
    this.#calls = [...this.#calls.slice(-100), noted]
    running.add(issuer)
    const end = (outcome: unknown, hasThrown: boolean) => {
      running.delete(issuer)
      noted.to = destinationOf(outcome)
      if (noted.to === undefined) {
        if (hasThrown && running === this.running) this.failed = { ...issuer, calls: callsOf(outcome) }
      } else if (!this.#seenRedirects.has(outcome as object)) {
        this.#seenRedirects.add(outcome as object)
        const status = issuer.kind === 'server' ? (outcome as Response).status : undefined
        noted.issuer = { ...issuer, status, calls: pageCauses().callsThatMade(outcome) }
      }
    }
    try {
      const result = call(...args)
      if (result instanceof Promise)
        result.then(
          (value) => end(value, false),
          (thrown) => end(thrown, true),
        )
      else end(result, false)
      return result
    } catch (thrown) {
      end(thrown, true)
      throw thrown
    }
  }
}
