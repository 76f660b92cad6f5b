import type { WireIssuer } from '../../bridge/trail.ts'
import { messageOf } from '../../core/commands/rejection.ts'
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
  readonly #beforeEach: Guard[]
  readonly #beforeResolve: Guard[]
  readonly #onAnswer: (to: Destination, answer: unknown, issuer: WireIssuer) => void
  readonly #watched = new WeakSet<object>()
  #undos: (() => void)[] = []

  constructor(
    router: { beforeEach: AddGuard; beforeResolve: AddGuard },
    onAnswer: (to: Destination, answer: unknown, issuer: WireIssuer) => void,
  ) {
    this.#onAnswer = onAnswer
    this.#beforeEach = listBehind(router.beforeEach) ?? []
    this.#beforeResolve = listBehind(router.beforeResolve) ?? []
  }

  /**
   * Starts watching the global guards, with `first` before all of them. The router copies each list with `slice` before
   * running it, and its older versions loop over the list itself. So both ways of reading give watched guards.
   */
  start(first: Guard): () => void {
    const watchList = (list: Guard[], before: Guard[]) => {
      const watched = () => before.concat(list.map((guard) => this.#watching(guard, undefined)))
      return [patch(list, 'slice', watched), patch(list, Symbol.iterator, () => watched().values())]
    }
    this.#undos = [...watchList(this.#beforeEach, [first]), ...watchList(this.#beforeResolve, [])]
    return () => undoAll(...this.#undos.splice(0))()
  }

  /** The app's own global `beforeEach` guards, unwatched. */
  get beforeEach(): Guard[] {
    return this.#beforeEach.concat()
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
      // A thrown text or object must not be taken for a redirect.
      const fail = (thrown: unknown) => end(thrown instanceof Error ? thrown : new Error(messageOf(thrown)))
      this.running.add(issuer)
      try {
        const result = ask(to, from, (answer) => {
          end(answer, answer === undefined ? undefined : captureCalls())
          next(answer)
        })
        // A guard that takes a `next` parameter answers only by calling `next`, so ignore its return value.
        Promise.resolve(result).then((answer) => guard.length < 3 && end(answer), fail)
        return result
      } catch (thrown) {
        fail(thrown)
        throw thrown
      }
    })
  }
}
