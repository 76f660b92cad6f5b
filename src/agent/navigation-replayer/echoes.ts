import { MAX_CHAINED_COMMANDS } from '../../core/limits.ts'
import { sameValue } from '../../core/values/values.ts'
import { commandIn, isBrowserStep, type EncodedCommand, type Step } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay-target.ts'

export type Ran = Omit<StepResult, 'errors'>

/** A command that the app issued by itself. `isChained` if another command was running, which no user's can be. */
interface Echo {
  command: EncodedCommand
  isChained?: boolean
}

const REMEMBERED_STEPS = 64

function isExactly({ command, isChained }: Echo, step: Step): boolean {
  if (command.type !== step.type || step.cause === 'panel' || step.cause === 'replay') return false
  if (isChained && step.cause !== undefined && step.cause !== 'app') return false
  return isBrowserStep(step) || sameValue(command, { ...commandIn(step), reselect: command.reselect })
}

/** A link's first segment, which is the nearest that it has to a route. */
const areaOf = (url: unknown) => (typeof url === 'string' ? /^\/?[^/?#]*/.exec(url)![0] : undefined)

/** A step that was recorded as the app's own may differ in its params, since an order number is new on each run. */
function isStep(echo: Echo, step: Step): boolean {
  if (step.cause !== 'app') return isExactly(echo, step)
  const { type, route, name, url } = echo.command
  return type === step.type && route === step.route && name === step.name && areaOf(url) === areaOf(step.url)
}

function remember<T>(list: T[], item: T, most: number): void {
  if (list.push(item) > most) list.shift()
}

/** Makes each step take effect once, though the app may issue it by itself: on time, too early or too late. */
export class Echoes {
  /** The steps still to come, the one being waited for first. */
  #upcoming: readonly Step[] = []
  /** Commands of the app's that have run, and that no step has claimed. */
  #ran: (Echo & { result: Ran })[] = []
  /** Commands of the app's that came before their turn. */
  #held: (Echo & { release: (run: boolean) => void })[] = []
  /** Steps that the replay ran for the app, which may yet issue them. */
  #preempted: Step[] = []

  get upcoming(): readonly Step[] {
    return this.#upcoming
  }

  /** Whether the app has run a step that is still to come. */
  get isAhead(): boolean {
    return this.#ran.some((echo) => this.#hasTurn(echo))
  }

  /** Whether the app has run a command that no step to come stands for. */
  get hasStrayed(): boolean {
    return this.#ran.some((echo) => !this.#hasTurn(echo))
  }

  /** A held command whose step has been skipped or edited away is dropped. */
  expect(upcoming: readonly Step[]): void {
    this.#upcoming = upcoming
    const dropped = this.#held.filter((echo) => !this.#hasTurn(echo))
    this.#held = this.#held.filter((echo) => !dropped.includes(echo))
    for (const { release } of dropped) release(false)
  }

  /** Until its undo is called, only the steps before the user's next move can be what the app issues. */
  narrow(): () => void {
    const all = this.#upcoming
    const next = all.findIndex(({ cause }) => cause !== undefined && cause !== 'app')
    if (next >= 0) this.#upcoming = all.slice(0, next)
    return () => {
      this.#upcoming = all
    }
  }

  /** The app is issuing a command. True if it must wait for `release`. */
  holds(command: EncodedCommand, release: (run: boolean) => void): boolean {
    const echo = { command, release }
    const turns = this.#upcoming.filter((step) => step.cause !== undefined && isStep(echo, step))
    const rivals = this.#held.filter((held) => turns.some((step) => isStep(held, step)))
    const late = this.#preempted.findIndex((step) => isStep(echo, step))
    if (turns.length > rivals.length) this.#held.push(echo)
    else if (late < 0) return false
    else {
      this.#preempted.splice(late, 1)
      queueMicrotask(() => release(false))
    }
    return true
  }

  appRan(echo: Echo, result: Ran): void {
    remember(this.#ran, { ...echo, result }, 2 * MAX_CHAINED_COMMANDS)
  }

  /** Lets the app's own command for `step` run, if it is being held. */
  release(step: Step): boolean {
    const held = this.#take(this.#held, step)
    held?.release(true)
    return !!held
  }

  /** How `step` went, if the app has run it. */
  claim(step: Step): Ran | undefined {
    return this.#take(this.#ran, step)?.result
  }

  /** The replay is about to run `step` itself. */
  preempt(step: Step): void {
    // What the app did before the user's next move cannot be a step that comes after it.
    if (step.cause !== 'app') this.forgetRan()
    // With no page, a recording cannot tell a timer's command from the user's.
    const mayBeTheApps = step.cause === 'app' || (step.cause === 'user' && typeof document === 'undefined')
    if (mayBeTheApps) remember(this.#preempted, step, REMEMBERED_STEPS)
  }

  forgetRan(): void {
    this.#ran = []
  }

  /** Ends the replay. A slow timer of the app's is still kept from repeating a step, until `forget`. */
  finish(): void {
    this.#upcoming = []
    this.forgetRan()
    for (const { release } of this.#held.splice(0)) release(true)
  }

  forget(): void {
    this.expect([])
    this.forgetRan()
    this.#preempted = []
  }

  #hasTurn(echo: Echo): boolean {
    return this.#upcoming.some((step) => isStep(echo, step))
  }

  /** One that is only like `step` is left for a later step that it is the very image of. */
  #take<T extends Echo>(list: T[], step: Step): T | undefined {
    const exact = list.findIndex((echo) => isExactly(echo, step))
    const isFree = (echo: Echo) => isStep(echo, step) && !this.#upcoming.some((other) => isExactly(echo, other))
    const index = exact < 0 ? list.findIndex(isFree) : exact
    return index < 0 ? undefined : list.splice(index, 1)[0]
  }
}
