import type { WireNode } from '../../bridge/wire.ts'
import type { Step } from '../../recording/format.ts'
import type { ReplayOptions, StepResult } from '../../recording/replay.ts'
import { givingSecrets } from '../../recording/secrets/giving-secrets.ts'
import type { RouteChoice } from '../explore/route-choice.ts'
import type { LeftOut } from '../explore/route-map.ts'
import type { SignInWall } from '../browser/sign-in-wall.ts'
import type { HeldBack } from '../network/held-writes.ts'
import type { Verdict } from './verdict.ts'
import type { VisitedApp } from './visited-app.ts'

export interface LeakRunOptions extends Pick<ReplayOptions, 'secrets' | 'ignoresError' | 'afterStep'> {
  /** In milliseconds. */
  grace?: number | undefined
  /** How many times over, in the same page. The default is 1. */
  repeat?: number | undefined
}

export interface VisitOptions extends LeakRunOptions, RouteChoice {
  /** Whether each visit also opens and closes the screen's menus, dialogs and tabs. */
  interact?: boolean | undefined
  failOnUnreached?: boolean | undefined
  /** Is told when all is visited again, to see whether a leak is the doing of a write that was held back. */
  onRepeat?: (() => void) | undefined
  onSuspect?: ((route: string) => void) | undefined
  onVisit?: ((visit: string, done: number, total: number) => void) | undefined
}

/** Which routes a run reached, and what went wrong on the way. */
export interface Coverage {
  visited: string[]
  unreached: LeftOut[]
  /** What was not opened on purpose, though no option left it out. */
  skipped: LeftOut[]
  /** Why the app may have routes that are in none of these lists. */
  incomplete?: string | undefined
  /** A screen that threw may not have got as far as its leak. */
  pageErrors: { route: string; message: string }[]
}

export interface Visits {
  verdict: Verdict
  coverage: Coverage
  /** Whether every visit ended on the screen that the app started on. */
  gotNowhere?: boolean
  wall?: SignInWall | undefined
  heldBack?: HeldBack[]
}

/** A screen may open others as it starts, and each takes a `back`. */
const MAX_BACKS = 10
const LEAVES_BY_BACK = new Set<WireNode['opened']>(['push', 'modal', 'content', 'detail'])

export function whyNotThere({ status, reason, path }: StepResult): string {
  if (reason) return reason
  return status === 'queued' ? `A guard is waiting for the user at ${path}.` : `The app went to ${path} instead.`
}

export function failureAt(route: string, error: Error): Error {
  return new Error(`At the route "${route}", which --skip would leave out: ${error.message}`, { cause: error })
}

/** The moves of a visit. Each takes the route that it is made for, which its page errors are listed under. */
export class Visitor {
  readonly #errors = new Map<string, string>()
  readonly #app: VisitedApp
  readonly #options: VisitOptions

  constructor(app: VisitedApp, options: VisitOptions) {
    this.#app = app
    this.#options = options
  }

  get pageErrors(): Coverage['pageErrors'] {
    return [...this.#errors].map(([route, message]) => ({ route, message }))
  }

  /** The running node of a route that was started last. */
  nodeOf(route: string): WireNode | undefined {
    return [...this.#app.leaks.ledger.running.values()].findLast((node) => node.route === route)
  }

  /** Leave guards are passed. */
  run(route: string, step: Step): Promise<StepResult> {
    return this.#follow(route, () =>
      givingSecrets(this.#app.target, this.#options.secrets).run({ ...step, force: true }, []),
    )
  }

  restart(route: string): Promise<StepResult> {
    return this.#follow(route, () => this.#app.target.begin({}, []))
  }

  /** False for a node that going back does not leave, such as a tab. */
  async goBack(route: string, node: WireNode | undefined): Promise<boolean> {
    if (!node || !LEAVES_BY_BACK.has(node.opened)) return false
    const { running } = this.#app.leaks.ledger
    for (let backs = 0; backs < MAX_BACKS && running.has(node.id); backs++) await this.run(route, { type: 'back' })
    return true
  }

  /** By going back where that leaves it, and otherwise by a restart. */
  async leave(route: string): Promise<void> {
    if (!(await this.goBack(route, this.nodeOf(route)))) await this.restart(route)
  }

  async check(route: string, covers?: (route: string) => boolean): Promise<Verdict> {
    // A replay wraps the page's timers, and the wrappers would stand in the retainer paths.
    await this.#follow(route, () => this.#app.target.end())
    return this.#app.leaks.check(this.#options.grace, covers)
  }

  async #follow(route: string, step: () => Promise<StepResult>): Promise<StepResult> {
    this.#app.writes.opening(route)
    const result = await step()
    const error = result.errors.find((message) => !this.#options.ignoresError?.(message))
    if (error !== undefined && !this.#errors.has(route)) this.#errors.set(route, error)
    await this.#app.leaks.ledger.catchUp()
    return result
  }
}
