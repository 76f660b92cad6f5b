import { sameValue } from '../../core/values.ts'
import { commandIn, type EncodedCommand, type Step } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay.ts'

type Ran = Omit<StepResult, 'errors'>

const REMEMBERED = 64

/**
 * Whether the app's command is this step. One that was recorded as the app's own may differ in its params, since an
 * order number or a date is new on each run.
 */
function isStep(command: EncodedCommand, step: Step): boolean {
  if (command.type !== step.type) return false
  if (step.cause !== 'app') return sameValue(command, { ...commandIn(step), reselect: command.reselect })
  return command.route === step.route && command.name === step.name
}

function take<T>(list: T[], test: (item: T) => boolean): T | undefined {
  const index = list.findIndex(test)
  return index < 0 ? undefined : list.splice(index, 1)[0]
}

/**
 * Makes each step take effect once, though the app may issue it by itself: on time, too early or too late.
 * All that it is given must be redacted alike.
 */
export class Echoes {
  /** The steps still to come, the one being waited for first. */
  upcoming: readonly Step[] = []
  /** Commands of the app's that have run, and that no step has claimed. */
  #ran: { command: EncodedCommand; result: Ran }[] = []
  /** Commands of the app's that came before their turn. */
  #held: { command: EncodedCommand; release: (run: boolean) => void }[] = []
  /** Steps that the replay ran for the app, which may yet issue them. */
  #preempted: Step[] = []

  /** The app is issuing a command. True if it must wait for `release`. */
  holds(command: EncodedCommand, release: (run: boolean) => void): boolean {
    const waiting = this.#held.filter(
      (held) => held.command.type === command.type && held.command.route === command.route,
    )
    const turns = this.upcoming.filter((step) => step.cause !== undefined && isStep(command, step))
    if (turns.length > waiting.length) this.#held.push({ command, release })
    else if (take(this.#preempted, (step) => isStep(command, step))) queueMicrotask(() => release(false))
    else return false
    return true
  }

  appRan(command: EncodedCommand, result: Ran): void {
    this.#ran = [...this.#ran.slice(-REMEMBERED), { command, result }]
  }

  /** Lets the app's own command for `step` run, if it is being held. */
  release(step: Step): boolean {
    const held = take(this.#held, ({ command }) => isStep(command, step))
    held?.release(true)
    return !!held
  }

  /** How `step` went, if the app has run it. */
  claim(step: Step): Ran | undefined {
    return take(this.#ran, ({ command }) => isStep(command, step))?.result
  }

  /** The replay is about to run `step` itself. */
  preempt(step: Step): void {
    // What the app did before the user's next move cannot be a step that comes after it.
    if (step.cause !== 'app') this.#ran = []
    if (step.cause !== undefined) this.#preempted = [...this.#preempted.slice(-REMEMBERED), step]
  }

  /** Ends the replay. A slow timer of the app's is still kept from repeating a step, until `forget`. */
  finish(): void {
    this.upcoming = []
    this.#ran = []
    this.#preempted = this.#preempted.filter((step) => step.cause === 'app')
    for (const { release } of this.#held.splice(0)) release(true)
  }

  forget(): void {
    for (const { release } of this.#held.splice(0)) release(false)
    this.#ran = []
    this.#preempted = []
  }
}
