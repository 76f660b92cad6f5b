import { pause } from '../bridge/clock.ts'
import type { Handlers } from '../bridge/methods.ts'
import { WHOLE_PAGE, WHOLE_REQUEST, WHOLE_SLOT, type WholeRequest } from '../bridge/page-symbols.ts'
import type { Status } from '../bridge/wire.ts'
import type { Start, Step } from '../recording/format.ts'
import type { KeyRules } from '../recording/secret-keys.ts'
import { Capture, type CaptureState } from './capture/capture.ts'
import { missedRequests } from './capture/gaps.ts'
import { safely } from './safely.ts'
import type { Source } from './source.ts'
import { borrowStorage, readStagedAnswers, returnStorage } from './stage/borrowed-storage.ts'
import { firstState, Stage, type StageState } from './stage/stage.ts'
import { createDatabases } from './storage/databases.ts'
import { decodeValue } from './storage/values.ts'
import { writeWebStorage } from './storage/web-storage.ts'
import { tabSlot } from './tab-storage.ts'

/** What a page leaves for the next. `borrowed` says that the panel staged it, and whether with recorded answers. */
interface Left {
  capture?: CaptureState | 'begin' | undefined
  stage?: StageState | undefined
  borrowed?: 'recorded' | 'live' | undefined
}

/** What the page's agent lends to a whole recording. */
export interface AgentLink {
  source: Source
  rules: KeyRules | undefined
  /** Where its navigation is now. */
  start(): Start
  onNews(): void
}

export type WholeHandlers = Pick<
  Handlers,
  'recordEverything' | 'readWhole' | 'stageReplay' | 'unstage' | 'aimStep' | 'concludeStep' | 'endStaged'
>

/**
 * The part of a whole recording, and of its replay, that must be in a page from its first script on. It comes before any
 * agent and outlasts each, and does nothing until its user has asked.
 */
export class WholePage {
  capture: Capture | undefined
  stage: Stage | undefined
  #link: AgentLink | undefined
  #borrowed: Left['borrowed']
  /** Set once a load has been asked for that is to begin something else. */
  #next: { left: Left; prepare?: () => void } | undefined
  #isListening = false
  readonly #slot = tabSlot(WHOLE_SLOT)

  /** What the last page left, until this one has begun something. */
  #left = (this.#slot.take() ?? {}) as Left

  /** Goes on with what the last page did, or begins what a client has asked for. That may come after an attachment. */
  start(): void {
    if (this.capture || this.stage) return
    const request = Reflect.get(globalThis, Symbol.for(WHOLE_REQUEST)) as WholeRequest | undefined
    const { capture, stage, borrowed } = this.#left
    if (stage && !borrowed && !request) return
    this.#left = {}
    this.#borrowed ??= borrowed
    if (request?.staging) return this.#stageAsAsked(request.staging, stage)
    if (capture || request?.records) this.record(capture === 'begin' ? undefined : capture)
    if (stage) this.#stageAsLeft(stage)
  }

  get status(): Pick<Status, 'whole' | 'isStaged'> {
    const { capture, stage } = this
    const whole = capture && { isOn: capture.isOn, steps: capture.counts.steps, answers: capture.counts.answers }
    return { whole, isStaged: stage && true }
  }

  /** Records from this page on, unless it is recording or replaying already. */
  record(state?: CaptureState): void {
    if (this.capture || this.stage) return
    this.capture = new Capture(state)
    this.capture.journal.onChange = () => this.#link?.onNews()
    this.#listen()
  }

  discard(): void {
    this.capture?.stop()
    this.capture?.journal.discard()
    this.capture = undefined
  }

  /** The latest agent to join is the one that is heard. */
  join(link: AgentLink): void {
    this.#link = link
    const { capture } = this
    if (!capture) return
    capture.sawStart(link.start())
    capture.sawPath(link.source.activePath())
    if (!link.rules?.length) return
    capture.scrubber.rules = link.rules
    capture.journal.scrubAgain()
  }

  part(link: AgentLink): void {
    if (this.#link === link) this.#link = undefined
  }

  /** The agent has seen a change, which may be a command. */
  sawChange(link: AgentLink, command?: Step): void {
    if (link !== this.#link) return
    if (command) for (const part of [this.capture, this.stage]) part?.sawCommand(command)
    this.capture?.sawPath(link.source.activePath())
  }

  sawError(message: string): void {
    this.capture?.note('errors', message)
    this.stage?.sawError(message)
  }

  sawSecret(key: string, value: string): void {
    this.capture?.scrubber.vault.hide(key, value)
  }

  handlersFor(source: Source): WholeHandlers {
    const staged = () => this.stage ?? fail('The page was not loaded for this replay. Start it again.')
    return {
      recordEverything: async ({ reloads }) => {
        this.discard()
        return this.#load({ capture: 'begin' }, this.#borrowed && (await returnStorage()), reloads)
      },
      readWhole: ({ after, isFinal }) => {
        const capture = this.capture ?? fail('No whole recording is being made in this page.')
        if (isFinal) capture.finishSecret()
        return capture.journal.read(after)
      },
      stageReplay: async ({ staging, reloads }) => {
        const prepare = await borrowStorage(staging)
        this.capture?.stop()
        // No router hears of this, as the page is about to go.
        if (staging.url) History.prototype.replaceState.call(history, null, '', staging.url)
        const offset = this.stage?.leave().clock?.offset ?? 0
        const stage = firstState(staging.date)
        if (stage.clock) stage.clock.offset += offset
        return this.#load(
          { capture: this.capture?.leave(), stage, borrowed: staging.answers ? 'recorded' : 'live' },
          prepare,
          reloads,
        )
      },
      unstage: async ({ reloads }) => this.#load({ capture: this.capture?.leave() }, await returnStorage(), reloads),
      aimStep: (args) => staged().aim(source, args),
      concludeStep: (args) => staged().conclude(source, args),
      endStaged: () => staged().end(source),
    }
  }

  #load(left: Left, prepare: (() => void) | undefined, reloads: boolean): object {
    this.#next = { left, prepare }
    this.#listen()
    addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), { capture: true })
    // Late enough for the answer to leave the page.
    if (reloads) void pause(50).then(() => location.reload())
    return {}
  }

  #stageAsAsked(
    { date, storage = {}, answers }: NonNullable<WholeRequest['staging']>,
    state: StageState | undefined,
  ): void {
    this.stage = new Stage(state ?? firstState(date), answers)
    this.#listen()
    if (state) return
    writeWebStorage(storage, !!answers)
    createDatabases(storage.databases ?? [], decodeValue).catch((error: unknown) => this.sawError(String(error)))
  }

  #stageAsLeft(state: StageState): void {
    const isRecorded = this.#borrowed === 'recorded'
    if (isRecorded)
      state.unanswered.push(...missedRequests().map((url) => `${url}, which was sent before the replay had begun`))
    this.stage = new Stage(state, isRecorded ? readStagedAnswers() : undefined)
    this.#listen()
  }

  #listen(): void {
    if (this.#isListening) return
    this.#isListening = true
    addEventListener('pagehide', () => safely(() => this.#leave()))
    addEventListener('pageshow', ({ persisted }) => persisted && safely(() => this.#comeBack()))
  }

  #leave(): void {
    this.#next?.prepare?.()
    const left = this.#next?.left ?? {
      capture: this.capture?.leave(),
      stage: this.stage?.leave(),
      borrowed: this.#borrowed,
    }
    if ((!left.capture && !left.stage) || this.#slot.leave(left) || typeof left.capture !== 'object') return
    // They are on their way into IndexedDB. If they do not get there, the recording says that it has lost some.
    left.capture.journal.unsaved = left.capture.journal.unsaved.filter(({ kind }) => kind !== 'answer')
    this.#slot.leave(left)
  }

  /** From the back/forward cache, after other pages have gone on with the work. */
  #comeBack(): void {
    if (this.stage) return location.reload()
    const { capture } = (this.#slot.take() ?? {}) as Left
    this.capture?.stop()
    this.capture = undefined
    if (typeof capture === 'object') this.record(capture)
    if (this.#link) this.join(this.#link)
  }
}

function fail(message: string): never {
  throw new Error(message)
}

const refuse = () => fail('A whole recording needs a page of its own. This app runs in a frame, or in none.')

export const NO_PAGE: WholeHandlers = {
  recordEverything: refuse,
  readWhole: refuse,
  stageReplay: refuse,
  unstage: refuse,
  aimStep: refuse,
  concludeStep: refuse,
  endStaged: refuse,
}

/** The one of this page, which another bundle of Navscope may have made. Undefined in a frame, and with no page. */
export function wholePage(): WholePage | undefined {
  if (typeof document === 'undefined' || window !== window.top || typeof indexedDB === 'undefined') return undefined
  const key = Symbol.for(WHOLE_PAGE)
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: new WholePage() })
  const page = Reflect.get(globalThis, key) as WholePage
  safely(() => page.start())
  return page
}
