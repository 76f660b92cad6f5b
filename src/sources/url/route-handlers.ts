import type { WireIssuer } from '../../bridge/trail.ts'
import { patch, undoAll } from '../../core/patch.ts'
import { callsOf, siteOf } from '../causes/evidence.ts'
import { barePath } from '../causes/issuer-now.ts'
import { pageCauses } from '../causes/page-causes.ts'

type Handler = (...args: unknown[]) => unknown

/** Where a redirect leads, as far as it says. TanStack Router's has options, and in earlier versions is its options. */
function destinationOf(outcome: unknown): string | undefined {
  const { options, isRedirect } = Object(outcome) as { options?: { to?: string }; isRedirect?: boolean }
  if (isRedirect) return (outcome as { to?: string }).to ?? ''
  const isRedirecting = outcome instanceof Response && outcome.status >= 300 && outcome.status <= 308
  return isRedirecting ? (outcome.headers.get('Location') ?? options?.to ?? '') : undefined
}

/** Watches the loaders, actions, guards and middleware of routes, which redirect by what they return or throw. */
export class RouteHandlers {
  /** Those that the navigation under way has called, and that have not ended. */
  running = new Set<WireIssuer>()
  /** The last that threw something other than a redirect. */
  failed: WireIssuer | undefined
  /** In the order in which their handlers were called. */
  #calls: { issuer?: WireIssuer; to?: string }[] = []
  readonly #watched = new WeakSet<object>()
  /** A middleware passes on the redirect of the loader inside it. */
  readonly #seenRedirects = new WeakSet<object>()
  readonly #undos: (() => void)[] = []

  readonly isNew = (handler: unknown) => typeof handler === 'function' && !this.#watched.has(handler)

  /** Watches the function that `owner` has under `key`, if it has one and that is not watched yet. */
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

  /** A navigation or a redirect is setting out, so what the handlers did before counts no more. */
  reset(): void {
    this.running = new Set()
    this.#calls = []
    this.failed = undefined
  }

  get hasRedirected(): boolean {
    return this.#calls.some(({ issuer }) => issuer)
  }

  /** What redirected to `url`. Of several, a router follows that of the `outermost` or of the `innermost` route. */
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
