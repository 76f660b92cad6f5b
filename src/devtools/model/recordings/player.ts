import type { Recording, Step } from '../../../recording/format.ts'
import { messageOf } from '../../../core/commands/rejection.ts'
import { divergenceOf, type Divergence } from '../../../recording/pictures/divergence.ts'
import { replay, type ReplayReport } from '../../../recording/replay.ts'
import type { ReplayTarget } from '../../../recording/replay-target.ts'
import { secretLabels } from '../../../recording/secrets/labels.ts'
import { planReplay, requireSecrets, type Network, type ReplaySetup } from '../../../recording/whole/replay-setup.ts'

/**
 * In milliseconds, at normal speed. The minimum lets the user see each step, and the maximum skips a tester's long
 * breaks.
 */
const PAUSE_BETWEEN_STEPS = { least: 250, usual: 500, most: 1_500 }

/** The parts of the panel that a player needs. */
export interface Deck {
  /** The replay speed. With `Infinity`, the replay waits only for the app. */
  readonly speed: number
  replayTarget(replaySetup: ReplaySetup | undefined, recording: Recording): Promise<ReplayTarget>
  takePicture(): Promise<Pick<Divergence, 'picture' | 'parts'>>
  selectStep(index: number): void
  changed(): void
}

/** A recording that is open in the panel, with the controls of its replay. */
export class Player {
  readonly id: number
  readonly name: string
  recording: Recording
  /** Whether this is the recording that the page is still making. A replay or an edit sets it to false. */
  isFollowing: boolean
  readonly breakpoints = new Set<number>()
  readonly skipped = new Set<number>()
  secrets: Record<string, string> = {}
  /** Where a whole recording's answers come from. */
  network: Network = 'recorded'
  state: 'idle' | 'playing' | 'paused' = 'idle'
  /** The number of steps that this run has completed. */
  position = 0
  /** How the last run ended. */
  report: ReplayReport | { status: 'lost'; message: string } | undefined
  /** How the last run diverged, with a picture of the page. */
  divergence: Divergence | undefined
  /** The position at which to pause. The steps before it run at full speed. */
  #target: number | undefined
  #wish: 'play' | 'pause' | 'stop' = 'play'
  #wake: (() => void) | undefined
  #run: Promise<void> | undefined
  readonly #deck: Deck

  constructor(
    { id, name, recording, isFollowing = false }: Pick<Player, 'id' | 'name' | 'recording'> & { isFollowing?: boolean },
    deck: Deck,
  ) {
    this.id = id
    this.name = name
    this.recording = recording
    this.isFollowing = isFollowing
    this.#deck = deck
  }

  play(): void {
    this.#go(undefined)
  }

  pause(): void {
    this.#want('pause')
  }

  /** Runs one more step, and pauses. */
  step(): void {
    this.#go(this.#run ? this.position + 1 : 1)
  }

  /** Puts the app in its state after the step at `index`. If the replay is already past that step, it starts again. */
  async goTo(index: number): Promise<void> {
    if (index < this.position - 1) await this.stop()
    this.#go(index + 1)
  }

  async stop(): Promise<void> {
    this.#want('stop')
    await this.#run
  }

  toggle(which: 'breakpoints' | 'skipped', index: number): void {
    if (!this[which].delete(index)) this[which].add(index)
    this.#deck.changed()
  }

  edit(index: number, step: Step): void {
    this.isFollowing = false
    this.change({ recording: { ...this.recording, steps: this.recording.steps.with(index, step) } })
  }

  change(fields: Partial<Pick<Player, 'recording' | 'network'>>): void {
    Object.assign(this, fields)
    this.#deck.changed()
  }

  /** Sets a secret for the replay. An empty value removes the secret. */
  giveSecret(key: string, value: string): void {
    this.secrets = Object.fromEntries(Object.entries({ ...this.secrets, [key]: value }).filter(([, given]) => given))
    this.#deck.changed()
  }

  #want(wish: 'play' | 'pause' | 'stop'): void {
    this.#wish = wish
    this.#wake?.()
  }

  #go(target: number | undefined): void {
    this.#target = target
    this.#want('play')
    this.#run ??= this.#replay().finally(() => {
      this.#run = undefined
    })
  }

  async #replay(): Promise<void> {
    this.#enter('playing', { position: 0, report: undefined })
    this.divergence = undefined
    let report: Player['report']
    try {
      this.isFollowing = false
      if (this.recording.steps.every((_, index) => this.skipped.has(index)))
        throw new Error('Every step is skipped, so nothing was replayed.')
      const plan = planReplay(
        { ...this.recording, steps: this.recording.steps.filter((_, index) => !this.skipped.has(index)) },
        this.secrets,
        this.network,
      )
      requireSecrets({ missing: plan.missing.map(secretLabels(this.recording)) }, 'Type them into the boxes below.')
      report = await replay(this.recording, await this.#deck.replayTarget(plan.replaySetup, this.recording), {
        secrets: plan.secrets,
        beforeStep: (index) => this.#beforeStep(index),
        afterStep: (index) => this.#enter('playing', { position: index + 1 }),
      })
      // A failure to take the picture must not lose the replay's report.
      if (report.status === 'diverged')
        this.divergence = await divergenceOf(this.recording, report, plan.secrets, () =>
          this.#deck.takePicture(),
        ).catch(() => undefined)
      if (this.divergence) this.#deck.selectStep(this.divergence.index)
    } catch (error) {
      report = { status: 'lost', message: messageOf(error) }
    }
    this.#enter('idle', { report })
  }

  async #beforeStep(index: number): Promise<Step | 'skip' | 'stop'> {
    this.position = index
    const isThere = this.#target === undefined ? this.breakpoints.has(index) : index >= this.#target
    if (isThere && this.#wish === 'play') this.#wish = 'pause'
    if (this.#wish === 'play' && this.#target === undefined) await this.#sleep(this.#delayBefore(index))
    while (this.#wish === 'pause' || (this.#wish === 'play' && index >= (this.#target ?? Infinity))) {
      this.#enter('paused')
      await new Promise<void>((resolve) => {
        this.#wake = resolve
      })
    }
    this.#enter('playing')
    return this.#wish === 'stop' ? 'stop' : this.skipped.has(index) ? 'skip' : this.recording.steps[index]!
  }

  #delayBefore(index: number): number {
    const { least, usual, most } = PAUSE_BETWEEN_STEPS
    const { time, cause } = this.recording.steps[index]!
    if (cause === 'app' || this.skipped.has(index)) return 0
    const gap = time === undefined ? usual : time - (this.recording.steps[index - 1]?.time ?? time)
    return Math.min(Math.max(gap, least), most) / this.#deck.speed
  }

  /** Any replay control ends the sleep early. */
  async #sleep(milliseconds: number): Promise<void> {
    if (milliseconds <= 0) return
    await new Promise<void>((resolve) => {
      this.#wake = resolve
      setTimeout(resolve, milliseconds)
    })
  }

  #enter(state: Player['state'], more?: Partial<Pick<Player, 'position' | 'report'>>): void {
    Object.assign(this, { state }, more)
    this.#deck.changed()
  }
}
