import type { WireIssuer } from '../../bridge/trail.ts'
import { patch, undoAll } from '../../core/patch.ts'
import { callsOf, captureCalls, literalOf, siteOf } from '../causes/evidence.ts'

/** A route as the router has resolved it. */
export interface Destination {
  fullPath: string
  redirectedFrom?: Destination
}

type Next = (answer?: unknown) => void
export type Guard = (to: Destination, from: unknown, next: Next) => unknown
type AddGuard = (guard: Guard) => () => void

/** The part of a route record that holds guards. */
export interface GuardedRecord {
  beforeEnter?: Guard | Guard[] | undefined
  leaveGuards?: Set<Guard>
  updateGuards?: Set<Guard>
  components?: Record<string, object | undefined> | null
}

const IN_COMPONENTS = ['beforeRouteEnter', 'beforeRouteUpdate', 'beforeRouteLeave']

/**
 * Finds the array in which the router keeps its global guards of one kind. The array is private to a closure, and is
 * visible only as the `this` of the `indexOf` call that removes a guard.
 */
function listBehind(add: AddGuard): Guard[] | undefined {
  const probe: Guard = () => undefined
  const remove = add(probe)
  const receivers: unknown[][] = []
  const restore = patch(Array.prototype, 'indexOf', function (indexOf, ...args) {
    if (args[0] === probe) receivers.push(this)
    return indexOf(...args)
  })
  undoAll(restore, remove)()
  return receivers[0] as Guard[] | undefined
}

/** Watches a Vue router's guards, which redirect or block by what they return or give to `next`. */
export class Guards {
  /** The guards that have been called and have not answered yet. */
  readonly running = new Set<WireIssuer>()
  /** The router's global `beforeEach` guards, which run before the `beforeResolve` guards. */
  readonly beforeEach: Guard[]
  readonly #beforeResolve: Guard[]
  readonly #onAnswer: (to: Destination, answer: unknown, issuer: WireIssuer) => void
  readonly #watched = new WeakSet<object>()
  #undos: (() => void)[] = []

  constructor(
    router: { beforeEach: AddGuard; beforeResolve: AddGuard },
    onAnswer: (to: Destination, answer: unknown, issuer: WireIssuer) => void,
  ) {
    this.#onAnswer = onAnswer
    this.beforeEach = listBehind(router.beforeEach) ?? []
    this.#beforeResolve = listBehind(router.beforeResolve) ?? []
  }

  /**
   * Starts watching the global guards. The router copies each list with `slice` before running it, so the patched
   * `slice` returns watched guards, with `first` before all of them.
   */
  start(first: Guard): () => void {
    const watchAll = (guards: Guard[]) => guards.map((guard) => this.#watching(guard, undefined))
    this.#undos = [
      patch(this.beforeEach, 'slice', (slice) => [first, ...watchAll(slice())]),
      patch(this.#beforeResolve, 'slice', (slice) => watchAll(slice())),
    ]
    return () => undoAll(...this.#undos.splice(0))()
  }

  /** Watches a route's guards. Call this for each navigation, because components add guards when their code loads. */
  watchRecord(record: GuardedRecord, route: string | undefined): void {
    const { beforeEnter, leaveGuards, updateGuards, components } = record
    if (Array.isArray(beforeEnter)) for (const index of beforeEnter.keys()) this.#watch(beforeEnter, index, route)
    else this.#watch(record, 'beforeEnter', route)
    for (const component of Object.values(components ?? {}))
      for (const key of IN_COMPONENTS) this.#watch(component, key, route)
    for (const guards of [leaveGuards, updateGuards]) {
      if (!guards || this.#watched.has(guards)) continue
      this.#watched.add(guards)
      const visitAll = (forEach: Set<Guard>['forEach'], visit: Parameters<Set<Guard>['forEach']>[0]) =>
        forEach((guard, same, all) => visit(this.#watching(guard, route), same, all))
      this.#undos.push(patch(guards, 'forEach', visitAll))
    }
  }

  /** Returns a watched wrapper for a guard. The router reads the guard's `length`, which `patch` preserves. */
  #watching(guard: Guard, route: string | undefined): Guard {
    const holder = { guard }
    this.#patch(holder, 'guard', route)
    return holder.guard
  }

  #watch(owner: object | undefined, key: string | number, route: string | undefined): void {
    const holder = owner as Record<string | number, Guard> | undefined
    if (typeof holder?.[key] !== 'function' || this.#watched.has(holder[key])) return
    this.#undos.push(this.#patch(holder, key, route))
    this.#watched.add(holder[key])
  }

  #patch(holder: Record<string | number, Guard>, key: string | number, route: string | undefined): () => void {
    const guard = holder[key]!
    return patch(holder, key, (ask, to, from, next) => {
      const issuer: WireIssuer = { kind: 'guard', route, sites: [siteOf(guard)] }
      const end = (answer: unknown, calls?: string) => {
        if (!this.running.delete(issuer) || answer === undefined || answer === true) return
        const sites = [{ ...siteOf(guard), literal: literalOf(answer) }]
        this.#onAnswer(to, answer, { ...issuer, sites, calls: calls ?? callsOf(answer) })
      }
      this.running.add(issuer)
      try {
        const result = ask(to, from, (answer) => {
          end(answer, answer === undefined ? undefined : captureCalls())
          next(answer)
        })
        // A guard that takes a `next` parameter answers only by calling `next`, so ignore its return value.
        Promise.resolve(result).then((answer) => guard.length < 3 && end(answer), end)
        return result
      } catch (thrown) {
        end(thrown)
        throw thrown
      }
    })
  }
}
