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

/** As much of a route's record as holds guards. */
export interface GuardedRecord {
  beforeEnter?: Guard | Guard[] | undefined
  leaveGuards?: Set<Guard>
  updateGuards?: Set<Guard>
  components?: Record<string, object | undefined> | null
}

const IN_COMPONENTS = ['beforeRouteEnter', 'beforeRouteUpdate', 'beforeRouteLeave']

/**
 * The list in which the router keeps its global guards of one kind. That is in a closure, and shows only as the
 * receiver of `indexOf` while a guard is being removed.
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
  /** Those that have been asked and have not answered. */
  readonly running = new Set<WireIssuer>()
  /** The global ones that run first. */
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

  /** The router copies each list before it runs it. The copy gets watched guards, with `first` before them all. */
  start(first: Guard): () => void {
    const watchAll = (guards: Guard[]) => guards.map((guard) => this.#watching(guard, undefined))
    this.#undos = [
      patch(this.beforeEach, 'slice', (slice) => [first, ...watchAll(slice())]),
      patch(this.#beforeResolve, 'slice', (slice) => watchAll(slice())),
    ]
    return () => undoAll(...this.#undos.splice(0))()
  }

  /** Components bring guards as their code comes, so call this for each navigation. */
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

  /** A stand-in for a guard. The router reads its `length`, which a patch leaves as it is. */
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
        // A guard that takes `next` answers only through that.
        Promise.resolve(result).then((answer) => guard.length < 3 && end(answer), end)
        return result
      } catch (thrown) {
        end(thrown)
        throw thrown
      }
    })
  }
}
