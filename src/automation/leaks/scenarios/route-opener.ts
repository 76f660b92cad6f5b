import type { WireNode } from '../../../bridge/wire.ts'
import { BEFORE_SNAPSHOT, MAX_BACKS, PERIOD } from '../../../leaks/limits.ts'
import type { Step } from '../../../recording/format.ts'
import type { ReplayOptions } from '../../../recording/replay.ts'
import type { StepResult } from '../../../recording/replay-target.ts'
import { givingSecrets } from '../../../recording/secrets/giving-secrets.ts'
import { counted } from '../../plain-text.ts'
import type { AppUnderTest } from '../app-under-test.ts'
import { ScreenContent } from './content.ts'
import { Controls } from './controls.ts'
import { stay, type Scenario } from './scenario.ts'

export interface OpenerOptions extends Pick<ReplayOptions, 'secrets' | 'ignoresError'> {
  /** Whether each repeat also opens and closes the screen's menus, dialogs and tabs. */
  interact?: boolean | undefined
}

const LEAVES_BY_BACK = new Set<WireNode['opened']>(['push', 'modal', 'content', 'detail'])

export function whyNotThere({ status, reason, path }: StepResult): string {
  if (reason) return reason
  return status === 'queued' ? `A guard is waiting for the user at ${path}.` : `The app went to ${path} instead.`
}

export function failureAt(route: string, error: Error): Error {
  return new Error(`At the route "${route}", which --skip would leave out: ${error.message}`, { cause: error })
}

/**
 * The actions of a visit. Each takes the route that is being visited, so that page errors are listed under that route.
 */
export class RouteOpener {
  readonly content: ScreenContent
  /** The URL at which each route was first shown. */
  readonly urls: Record<string, string> = {}
  readonly #controls = new Map<string, Controls>()
  readonly #errors = new Map<string, string>()
  readonly #app: AppUnderTest
  readonly #options: OpenerOptions

  constructor(app: AppUnderTest, options: OpenerOptions) {
    this.content = new ScreenContent(app)
    this.#app = app
    this.#options = options
  }

  /** The first page error of each route. A screen that threw may have stopped before the code that leaks. */
  get pageErrors(): { route: string; message: string }[] {
    return [...this.#errors].map(([route, message]) => ({ route, message }))
  }

  /** The running node of a route that was started last. */
  nodeOf(route: string): WireNode | undefined {
    return [...this.#app.leaks.ledger.running.values()].findLast((node) => node.route === route)
  }

  /** Runs a step, bypassing leave guards. */
  run(route: string, step: Step): Promise<StepResult> {
    return this.#follow(route, () =>
      givingSecrets(this.#app.target, this.#options.secrets).run({ ...step, force: true }, []),
    )
  }

  restart(route: string): Promise<StepResult> {
    return this.#follow(route, () => this.#app.target.begin({}, []))
  }

  /** Returns false if going back cannot leave the node, as with a tab. */
  async goBack(route: string, node: WireNode | undefined): Promise<boolean> {
    if (!node || !LEAVES_BY_BACK.has(node.opened)) return false
    const { running } = this.#app.leaks.ledger
    for (let backs = 0; backs < MAX_BACKS && running.has(node.id); backs++) await this.run(route, { type: 'back' })
    return true
  }

  /** Leaves the route by going back if that is possible, and otherwise by a restart. */
  async leave(route: string): Promise<void> {
    if (!(await this.goBack(route, this.nodeOf(route)))) await this.restart(route)
  }

  /** Returns those of `routes` that still have a finished node in memory. */
  async survivingOf(routes: readonly string[]): Promise<string[]> {
    const survivors = await this.#app.leaks.survivors(BEFORE_SNAPSHOT)
    return routes.filter((route) => survivors.some((node) => node.route === route))
  }

  /** Opens a route, and waits for all of its content. */
  async open(route: string, step: Step): Promise<StepResult> {
    const result = await this.run(route, step)
    await this.#app.settle(Object.hasOwn(this.urls, route))
    await this.content.load(route)
    await this.#app.leaks.ledger.catchUp()
    const unknown = this.#app.leaks.ledger.shown().filter((node) => !Object.hasOwn(this.urls, node.route))
    const { url = '' } = unknown.length > 0 ? await this.#app.agent.call('status', {}) : {}
    for (const node of unknown) this.urls[node.route] = url
    return result
  }

  /**
   * The scenario that visits a route. `others` open the route with other ids. `leave` is absent if opening another
   * route leaves this route.
   */
  scenario(route: string, [first, ...others]: readonly Step[], leave: Scenario['leave']): Scenario {
    const facts = { name: route, kind: 'visit', route } as const
    if (this.#options.interact && !this.#controls.has(route)) this.#controls.set(route, new Controls(this.#app.page))
    const controls = this.#controls.get(route)
    const reopen = () => this.restart(route).then(() => this.open(route, first!))
    const isOpen = () => this.#app.leaks.ledger.catchUp().then(() => !!this.nodeOf(route))
    const press = async () => controls?.press(isOpen, reopen)
    const count = { runs: 0, ids: 0 }
    const scenario: Scenario = {
      ...facts,
      leave,
      run: async () => {
        await this.#dropIfHidden(route)
        // The first id is used once in every `PERIOD` repeats, because a leak may happen only with that id.
        const takesOther = ++count.runs % PERIOD !== 0 && others.length > 0
        await this.open(route, takesOther ? others[count.ids++ % others.length]! : first!)
        scenario.hasUsedAllIds = count.ids >= others.length
        await press()
        return takesOther && count.ids <= others.length
      },
      whileOpen: controls && [
        {
          ...facts,
          name: `the dialogs of ${route}`,
          kind: 'dialogs',
          prepare: async () => controls.areRepeated,
          run: press,
          leave: stay,
        },
      ],
    }
    return scenario
  }

  /** Notes on what the `interact` option achieved. */
  get notes(): string[] {
    const sum = (field: keyof Controls['counts']) =>
      [...this.#controls.values()].reduce((all, { counts }) => all + counts[field], 0)
    const unseen = sum('opened') === 0 ? ' So no dialog or menu was judged. To judge one, record its opening.' : ''
    return this.#controls.size > 0
      ? [`Pressed ${counted(sum('pressed'), 'control')}, of which ${sum('opened')} opened something.${unseen}`]
      : []
  }

  /**
   * Makes the router drop a hidden screen. Otherwise the router would show that screen again, and not start a new one.
   */
  async #dropIfHidden(route: string): Promise<void> {
    const { agent, leaks } = this.#app
    const node = this.nodeOf(route)
    if (agent.info.isAttached && node && !leaks.ledger.shown().includes(node)) await agent.call('armLeakCheck', {})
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
