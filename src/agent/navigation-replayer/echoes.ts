import { MAX_CHAINED_COMMANDS } from '../../core/limits.ts'
import { sameValue } from '../../core/values/values.ts'
import { commandIn, isBrowserStep, type EncodedCommand, type Step } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay-target.ts'

export type Ran = Omit<StepResult, 'errors'>

/**
 * A command that the app issued by itself. `isChained` is true if another command was running at the time, which is
 * never the case for a user's command.
 */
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

/** Returns the first segment of a URL, which is the closest thing to a route that a link has. */
const areaOf = (url: unknown) => (typeof url === 'string' ? /^\/?[^/?#]*/.exec(url)![0] : undefined)

/**
 * Whether an echo matches a step. If the step was recorded as issued by the app, the params may differ, since a value
 * such as an order number is new on each run.
 */
function isStep(echo: Echo, step: Step): boolean {
  if (step.cause !== 'app') return isExactly(echo, step)
  const { type, route, name, url } = echo.command
  return type === step.type && route === step.route && name === step.name && areaOf(url) === areaOf(step.url)
}

function remember<T>(list: T[], item: T, most: number): void {
  if (list.push(item) > most) list.shift()
}

/**
 * Makes each step take effect exactly once, even if the app issues the same command by itself on time, too early or too
 * late.
 */
export class Echoes {
  /** The remaining steps, starting with the step that the replay is waiting for. */
  #upcoming: readonly Step[] = []
  /** Commands that the app has run, and that have not yet been matched with a step. */
  #ran: (Echo & { result: Ran })[] = []
  /** Commands that the app issued too early, and that wait for their step. */
  #held: (Echo & { release: (run: boolean) => void })[] = []
  /** Steps that the replay ran in place of the app. The app may still issue them later. */
  #preempted: Step[] = []

  get upcoming(): readonly Step[] {
    return this.#upcoming
  }

  /** Whether the app has run a step that is still to come. */
  get isAhead(): boolean {
    return this.#ran.some((echo) => this.#hasTurn(echo))
  }

  /** Whether the app has run a command that matches no upcoming step. */
  get hasStrayed(): boolean {
    return this.#ran.some((echo) => !this.#hasTurn(echo))
  }

  /** Sets the upcoming steps. Drops any held command whose step has been skipped or removed. */
  expect(upcoming: readonly Step[]): void {
    this.#upcoming = upcoming
    const dropped = this.#held.filter((echo) => !this.#hasTurn(echo))
    this.#held = this.#held.filter((echo) => !dropped.includes(echo))
    for (const { release } of dropped) release(false)
  }

  /**
   * Matches the app's commands only with the steps before the user's next action, until the returned function is
   * called.
   */
  narrow(): () => void {
    const all = this.#upcoming
    const next = all.findIndex(({ cause }) => cause !== undefined && cause !== 'app')
    if (next >= 0) this.#upcoming = all.slice(0, next)
    return () => {
      this.#upcoming = all
    }
  }

  /** Call this when the app issues a command. Returns true if the command must wait for `release`. */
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

  /** Returns the result of `step` if the app has already run it. */
  claim(step: Step): Ran | undefined {
    return this.#take(this.#ran, step)?.result
  }

  /** Call this before the replay runs `step` itself. */
  preempt(step: Step): void {
    // A command that the app ran before the user's next action cannot match a step after that action.
    if (step.cause !== 'app') this.forgetRan()
    // With no page, a recording cannot tell a timer's command from the user's.
    const mayBeTheApps = step.cause === 'app' || (step.cause === 'user' && typeof document === 'undefined')
    if (mayBeTheApps) remember(this.#preempted, step, REMEMBERED_STEPS)
  }

  forgetRan(): void {
    this.#ran = []
  }

  /** Ends the replay. Until `forget` is called, a slow timer in the app still cannot repeat a step. */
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

  /**
   * Removes and returns the echo that matches `step`. An approximate match is skipped if it exactly matches an upcoming
   * step.
   */
  #take<T extends Echo>(list: T[], step: Step): T | undefined {
    const exact = list.findIndex((echo) => isExactly(echo, step))
    const isFree = (echo: Echo) => isStep(echo, step) && !this.#upcoming.some((other) => isExactly(echo, other))
    const index = exact < 0 ? list.findIndex(isFree) : exact
    return index < 0 ? undefined : list.splice(index, 1)[0]
  }
}
