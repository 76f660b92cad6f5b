import * as v from 'valibot'
import { now } from '../bridge/clock.ts'
import { encodeWithin } from '../core/values/encode-within.ts'
import { sameValue } from '../core/values/values.ts'
import {
  isBrowserStep,
  startSchema,
  stepSchema,
  type EncodedCommand,
  type Recording,
  type Start,
  type Step,
} from '../recording/format.ts'
import type { Redactor } from '../recording/secrets/redactor.ts'
import type { Source, SourceCommandEvent } from './source.ts'
import { encodeTree, VALUE_BUDGET } from './inspection/command-codec.ts'
import type { TabSlot } from './page/tab-storage.ts'
import { pageLoad } from './page/traversals.ts'
import { hasUserActedSince } from './page/user-input.ts'

/** In characters of JSON: several thousand steps, and a fifth of what a tab's storage holds. */
const DEFAULT_BUDGET = 1_000_000
const SEGMENTS = 8
const MAX_ERRORS_A_STEP = 10
/** In milliseconds. A replay waits about this long after each step, so only a later error needs its time recorded. */
const LATE_ERROR = 1_000
const UNRECORDED_INPUT =
  'A click or a key just before the error, which led to no navigation. A whole recording has those.'

/**
 * A run of steps with the checkpoint that they start from. Dropping the oldest segment still leaves a valid recording.
 */
const segmentSchema = v.object({
  start: startSchema,
  steps: v.array(stepSchema),
  startSize: v.number(),
  stepsSize: v.number(),
})
const keptSchema = v.object({
  segments: v.pipe(v.array(segmentSchema), v.minLength(1)),
  folded: v.number(),
  isOn: v.boolean(),
  began: v.number(),
})

type Segment = v.InferOutput<typeof segmentSchema>

export interface RecorderSetup {
  source: Source
  redactor: Redactor
  slot: TabSlot
  budget?: number | undefined
  /** Returns the app's own state, for a checkpoint. */
  saveState?: (() => unknown) | undefined
}

/** Records commands as steps, within a size budget and across reloads. */
export class NavigationRecorder {
  isOn = true
  /** How many steps have been dropped from the front. */
  folded = 0
  /** What is being replayed now: a step, or the recording's start. The replay's own commands are recorded as this. */
  replaying: Step | 'start' | undefined
  #segments: Segment[] = []
  /** When the recording began, which is also its id. */
  began = Date.now()
  /** True until the first command. If that command comes from the history, it only says where the page was loaded. */
  #isLoading = true
  #wantsCheckpoint = false
  #hasWarned = false
  #pausedAt: { tree: unknown } | undefined
  /** The number of known secrets and the URL patterns at the time when the recording was last redacted. */
  #redactedFor: string | undefined
  /** When the last step was added, by `performance.now`. */
  #steppedAt = now()
  /**
   * The step that was given a gap for an unrecorded input. The gap is removed if the input turns out to have started a
   * navigation.
   */
  #doubted: { owner: Step | Start; at: number } | undefined
  readonly #setup: RecorderSetup

  constructor(setup: RecorderSetup) {
    this.#setup = setup
    const kept = v.safeParse(keptSchema, setup.slot.take())
    if (!kept.success) {
      this.#segments = [this.#checkpoint()]
      return
    }
    ;({ segments: this.#segments, folded: this.folded, isOn: this.isOn, began: this.began } = kept.output)
    const type = (pageLoad()?.type ?? 'reload') === 'reload' ? 'reload' : 'browserLoad'
    if (this.isOn) this.addStep({ type, ...this.#arrival() })
  }

  get stepCount(): number {
    return this.#segments.reduce((count, segment) => count + segment.steps.length, 0)
  }

  recording(): Recording {
    this.#redactAgain()
    const start: Start = { ...this.#segments[0]!.start, ...(this.folded > 0 && { folded: this.folded }) }
    const recording = { start, steps: this.#segments.flatMap((segment) => segment.steps) }
    return JSON.parse(JSON.stringify(recording)) as Recording
  }

  startAfresh(): void {
    this.#segments = [this.#checkpoint()]
    this.began = Date.now()
    this.#steppedAt = now()
    this.#isLoading = false
    this.#wantsCheckpoint = false
    this.folded = 0
    this.#pausedAt = undefined
    this.isOn = true
  }

  /** Also ends a pause, so that `resume` does not turn the recorder on again. */
  stop(): void {
    this.#pausedAt = undefined
    this.isOn = false
  }

  pause(): void {
    if (this.isOn) this.#pausedAt = this.#arrival()
    this.isOn = false
  }

  /**
   * Resumes recording. If the tree changed during the pause, adds a `restore` step that takes a replay to that tree.
   */
  resume(): void {
    if (!this.#pausedAt) return
    const { tree, expect } = this.#arrival()
    this.isOn = true
    if (!sameValue(tree, this.#pausedAt.tree)) this.addStep({ type: 'restore', tree, force: true, expect })
    this.#pausedAt = undefined
  }

  /**
   * Restarts the recording when a replay begins, since the earlier steps no longer lead to what follows. A stopped
   * recorder keeps its steps.
   */
  followReplay({ tree, state }: Start): void {
    if (!this.isOn) return
    this.startAfresh()
    Object.assign(this.#segments[0]!.start, this.#setup.redactor.part({ tree, ...(state !== undefined && { state }) }))
  }

  /** Adds a step. Call this directly only for a step that is not a command of the source. */
  addStep(step: Step): void {
    if (this.#doubted && !hasUserActedSince(this.#doubted.at)) this.#doubted.owner.gaps = undefined
    this.#doubted = undefined
    this.#steppedAt = now()
    if (this.isOn) this.#add({ ...this.#setup.redactor.part(step), time: Date.now() - this.began })
  }

  note(index: number, note: string): void {
    const step = this.#segments.flatMap((segment) => segment.steps)[index]
    if (!step) throw new Error(`The recording has no step ${index + 1}.`)
    this.#segments.find((segment) => segment.steps.includes(step))!.stepsSize += note.length - (step.note?.length ?? 0)
    step.note = note || undefined
  }

  /**
   * Records a command, and returns its step even if the recorder is stopped. `cause` is the cause to record: during a
   * replay, the cause of the step being replayed.
   */
  addCommand(event: SourceCommandEvent, command: EncodedCommand, cause: Step['cause']): Step | undefined {
    const { source } = this.#setup
    const isLoad = this.#isLoading && event.cause.by === 'history' && !event.delta
    if (event.cause.by !== 'app') this.#isLoading = false
    if (event.status === 'rejected') return undefined
    if (isLoad && event.status === 'applied' && (!this.isOn || this.#arriveAgain())) return undefined
    const replayed = event.cause.by === 'replay' ? this.replaying : undefined
    if (replayed === 'start') return undefined
    const { from, delta, answers } = event
    const count = Math.abs(delta ?? 0)
    const action = delta
      ? {
          type: delta < 0 ? 'browserBack' : 'browserForward',
          count: count > 1 ? count : undefined,
          ...this.#arrival(),
          tree: command.tree ?? this.#arrival().tree,
        }
      : replayed && isBrowserStep(replayed)
        ? { type: replayed.type, count: replayed.count, ...this.#arrival() }
        : command
    const step: Step = {
      ...action,
      at: from?.path,
      behind: from?.behind || undefined,
      cause,
      expect: source.activePath(),
      status: event.status === 'blocked' ? 'blocked' : undefined,
      answers: answers?.map((given) => ({ ...given, answer: encodeWithin(given.answer, VALUE_BUDGET) })),
      note: replayed?.note,
    }
    this.addStep(step)
    return step
  }

  addError(message: string): void {
    if (!this.isOn) return
    const owner = this.#segments.findLast((segment) => segment.steps.length)?.steps.at(-1) ?? this.#segments[0]!.start
    owner.errors ??= []
    const { errors } = owner
    if (errors.length >= MAX_ERRORS_A_STEP || errors.includes(message)) return
    errors.push(message)
    if (hasUserActedSince(this.#steppedAt)) {
      this.#doubted = owner.gaps ? undefined : { owner, at: now() }
      owner.gaps = [UNRECORDED_INPUT]
    } else if ('type' in owner && now() - this.#steppedAt > LATE_ERROR) owner.errorTime = Date.now() - this.began
    this.#segments.at(-1)!.stepsSize += message.length
  }

  /** Saves the recording for the next page. Call this on unload. If storage is too full, drops the oldest steps. */
  leaveForNextPage(): void {
    this.#redactAgain()
    const kept = () => ({ segments: this.#segments, folded: this.folded, isOn: this.isOn, began: this.began })
    while (!this.#setup.slot.leave(kept()) && this.#segments.length > 1) this.#foldOldest()
  }

  /**
   * Redacts the recording again. A value may have been recorded before it was known to be a secret, as in a URL whose
   * route was declared later.
   */
  #redactAgain(): void {
    const { source, redactor } = this.#setup
    const patterns = JSON.stringify(source.routes().map(({ path }) => path))
    const knownNow = () => `${redactor.known.needles.length} ${patterns}`
    while (this.#redactedFor !== knownNow()) {
      this.#redactedFor = knownNow()
      for (const { start, steps } of this.#segments)
        for (const part of [start, ...steps]) Object.assign(part, redactor.part(part))
    }
  }

  #arrival(): Pick<Step, 'expect'> & { url: string; tree: unknown } {
    const { source, redactor } = this.#setup
    return redactor.part({ url: source.url(), tree: encodeTree(source.save()), expect: source.activePath() })
  }

  /**
   * Updates the start, or the page load just recorded, to the tree that the page's URL led to. Returns false if other
   * steps have been recorded since.
   */
  #arriveAgain(): boolean {
    const last = this.#segments.at(-1)!.steps.at(-1)
    if (last?.type === 'reload' || last?.type === 'browserLoad') Object.assign(last, this.#arrival())
    else if (this.stepCount === 0) this.#segments[0]!.start.tree = this.#arrival().tree as Start['tree']
    else return false
    return true
  }

  /** Returns the start that a recording would have if it began now. */
  startNow(): Start {
    return this.#checkpoint().start
  }

  #checkpoint(): Segment {
    const { source, redactor, saveState } = this.#setup
    const state = saveState && encodeWithin(saveState(), this.#budget / SEGMENTS)
    const start: Start = redactor.part({ tree: encodeTree(source.save()), state })
    const [, lost] = /"\$opaque":"(.*?)"/.exec(JSON.stringify(start.state ?? null)) ?? []
    if (lost !== undefined && !this.#hasWarned) {
      this.#hasWarned = true
      console.warn(
        `Navscope: the recording will not replay, as a part of the app's state was not kept (${lost}). ` +
          'Have `state.save` give plain data, and less of it, or raise `maxRecordingBytes`.',
      )
    }
    return { start, steps: [], startSize: JSON.stringify(start).length, stepsSize: 0 }
  }

  get #budget(): number {
    return this.#setup.budget ?? DEFAULT_BUDGET
  }

  #add(step: Step): void {
    const segment = this.#segments.at(-1)!
    segment.steps.push(step)
    segment.stepsSize += JSON.stringify(step).length
    const isFull = segment.stepsSize > this.#budget / SEGMENTS
    // A checkpoint is best taken after the commands that this command triggers have run. During a long burst of
    // commands, it is taken at once instead.
    if (isFull && segment.stepsSize > (2 * this.#budget) / SEGMENTS) this.#split()
    else if (isFull && !this.#wantsCheckpoint) {
      this.#wantsCheckpoint = true
      queueMicrotask(() => this.#wantsCheckpoint && this.#split())
    }
  }

  #split(): void {
    this.#wantsCheckpoint = false
    if (!this.isOn) return
    this.#segments.push(this.#checkpoint())
    const size = () => this.#segments.reduce((sum, { startSize, stepsSize }) => sum + startSize + stepsSize, 0)
    while (this.#segments.length > 1 && size() > this.#budget * (1 - 2 / SEGMENTS)) this.#foldOldest()
  }

  #foldOldest(): void {
    this.folded += this.#segments.shift()!.steps.length
  }
}
