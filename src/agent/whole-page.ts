import type { Handlers } from '../bridge/methods.ts'
import { WHOLE_PAGE, WHOLE_REQUEST, type ReplayerCall, type WholeRequest } from '../bridge/page-symbols.ts'
import type { HeardTrail } from '../bridge/trail.ts'
import type { Status } from '../bridge/wire.ts'
import { recordedPolicy } from '../network/policy.ts'
import type { Start, Step } from '../recording/format.ts'
import { redactedKeys } from '../recording/secrets/placeholders.ts'
import { Redactor } from '../recording/secrets/redactor.ts'
import { reloadSoon } from './page/browser-steps.ts'
import { WholeRecorder, type RecorderState } from './whole-recorder/whole-recorder.ts'
import { dropJournal, Journal, listJournals } from './whole-recorder/journal.ts'
import { watchWindow } from './whole-recorder/watch-window.ts'
import { listen } from './page/listen.ts'
import { pictureNow } from './pictures/take-picture.ts'
import { safely } from './page/safely.ts'
import type { Source } from './source.ts'
import { borrowTab, enterBorrowedTab, gapsOfTab, readReplayAnswers, type Loan } from './whole-replayer/borrowed-tab.ts'
import { firstState, WholeReplayer, type ReplayerState } from './whole-replayer/whole-replayer.ts'
import { replayInWindow } from './whole-replayer/replay-window.ts'
import { createDatabases } from './storage/databases.ts'
import { clearShelf, hasOwnDatabase } from './storage/own-database.ts'
import { deleteSandboxDatabases } from './storage/sandbox.ts'
import { decodeValue } from './storage/values.ts'
import { writeWebStorage } from './storage/web-storage.ts'
import { tabSlot } from './page/tab-storage.ts'
import { windowsAbove } from './page/windows.ts'

/** The state that a page saves for the next page. `loan` is set if the panel has loaded the page for a replay. */
interface Left {
  recorder?: RecorderState | 'begin' | undefined
  replayer?: ReplayerState | undefined
  loan?: Loan | undefined
}

/** What the page's agent provides to a whole recording. */
export interface AgentLink {
  source: Source
  /** Returns the current navigation state, as the start of a recording. */
  start(): Start
  onChange(): void
}

const METHODS = [
  'recordEverything',
  'pointAtWrong',
  'takePicture',
  'readWhole',
  'listJournals',
  'dropJournal',
  'loadForReplay',
  'leaveReplay',
  'aimStep',
  'concludeStep',
  'rewindWholeReplay',
  'endWholeReplay',
] as const
type WholeHandlers = Pick<Handlers, (typeof METHODS)[number]>

/** How many milliseconds an idle page gets to do what a test is waiting for. */
const TEST_PATIENCE = 5_000

export const wholeSlot = tabSlot('whole')

/**
 * The part of a whole recording, or of its replay, that must run from a page's first script on. It starts before any
 * agent and outlives every agent. It does nothing until the user asks for a recording or a replay.
 */
export class WholePage {
  /** The one redactor of the page, which its agents share. */
  readonly redactor = new Redactor()
  recorder: WholeRecorder | undefined
  replayer: WholeReplayer | undefined
  loan: Loan | undefined
  #link: AgentLink | undefined
  /** The state for the next page, set once a reload has been requested to begin or end a recording or a replay. */
  #next: Left | undefined
  #unlisten: (() => void) | undefined
  #isHidden = false
  /** The state that the previous page saved. It is cleared once this page has used it. */
  #left = (wholeSlot.take() ?? {}) as Left

  /**
   * Continues the previous page's recording or replay, or begins the one that a client has requested. The request may
   * arrive after an agent has been attached.
   */
  start(): void {
    if (this.recorder || this.replayer) return
    const request = Reflect.get(globalThis, Symbol.for(WHOLE_REQUEST)) as WholeRequest | undefined
    const { recorder, replayer, loan } = this.#left
    if (replayer && !loan && !request) return
    this.#left = {}
    if (request?.replaySetup) return this.#replayAsAsked(request.replaySetup, replayer)
    if (recorder || request?.records) this.record(recorder === 'begin' ? undefined : recorder)
    if (!replayer || !loan) return
    this.loan = loan
    this.replayer = new WholeReplayer(replayer, loan.policy && { policy: loan.policy, answers: readReplayAnswers() })
    // The app may store something during unload, after the state has been saved for the next page. Save it again then.
    enterBorrowedTab(loan, this.replayer, () => this.#isHidden && this.#leave())
    this.#listen()
  }

  get status(): Pick<Status, 'whole' | 'isInReplay'> {
    const { recorder, replayer } = this
    const { steps = 0, answers = 0 } = recorder?.counts ?? {}
    return {
      whole: recorder && { id: recorder.journal.id, isOn: recorder.isOn, steps, answers },
      isInReplay: replayer && true,
    }
  }

  /** Starts recording in this page, unless a recording or a replay is already running. */
  record(state?: RecorderState): void {
    if (this.recorder || this.replayer) return
    const recorder = new WholeRecorder(this.redactor, state)
    if (recorder.isOn) watchWindow(recorder)
    this.recorder = recorder
    recorder.journal.onChange = () => this.#link?.onChange()
    this.#listen()
  }

  /** Stops the recording and releases it. The recording stays in its journal, where the panel can offer it again. */
  setAside(): void {
    this.recorder?.stop()
    this.recorder?.leave()
    this.recorder = undefined
  }

  /** Connects an agent. Only the events of the agent that joined last are used. */
  join(link: AgentLink): void {
    this.#link = link
    this.recorder?.sawStart(link.start())
    this.recorder?.sawPath(link.source.activePath())
  }

  part(link: AgentLink): void {
    if (this.#link === link) this.#link = undefined
  }

  /** Call this when the agent has seen a change. `command` is set if a command caused the change. */
  sawChange(link: AgentLink, command?: Step): void {
    if (link !== this.#link) return
    if (command) for (const part of [this.recorder, this.replayer]) part?.sawCommand(command)
    this.recorder?.sawPath(link.source.activePath())
  }

  sawTrail(link: AgentLink, heard: HeardTrail): void {
    if (link === this.#link) this.recorder?.sawTrail(heard)
  }

  sawError(message: string): void {
    this.recorder?.sawError(message)
    this.replayer?.sawError(message)
  }

  /** The app has called `inspect`. */
  sawOwnAgent(): void {
    for (const part of [this.recorder, this.replayer]) part?.random.sawOwnAgent()
  }

  /**
   * For a test that performs the steps itself, and so has no client. Returns undefined if the page was not loaded for a
   * replay.
   */
  async callReplayer(call: ReplayerCall): Promise<unknown> {
    const { replayer } = this
    if (!replayer) return undefined
    if (call.method === 'aim') return this.redactor.part(await replayer.aim(this.#link?.source, call.args))
    if (call.method === 'waitUntil')
      return replayer.hasMissed || replayer.waitUntil(call.time, TEST_PATIENCE).then(() => false)
    if (call.method === 'seedRandom') {
      replayer.seedRandom(call.seed)
      return {}
    }
    if (call.awaited) await replayer.awaitError(call.awaited, TEST_PATIENCE)
    return this.redactor.part(await replayer.end())
  }

  /** Loads the user's own page again, if the panel borrowed the tab for a replay. */
  async leaveReplay(): Promise<object> {
    if (this.loan) await clearShelf('answers')
    return this.loan ? this.#load({ recorder: this.recorder?.leave() }, this.loan.home) : {}
  }

  handlersFor(source: Source): WholeHandlers {
    const replayer = () => this.replayer ?? fail('The page was not loaded for this replay. Start it again.')
    let earlier: Journal | undefined
    return {
      recordEverything: () => {
        this.setAside()
        return this.#load({ recorder: 'begin' }, this.loan?.home)
      },
      pointAtWrong: () => {
        const recorder =
          this.recorder ?? fail('Only a whole recording can say what is wrong. Press Record everything first.')
        recorder.pointing.start()
        return {}
      },
      takePicture: () => pictureNow(this.redactor),
      readWhole: async ({ after, isFinal, id = this.recorder?.journal.id }) => {
        const { recorder } = this
        if (recorder && id === recorder.journal.id) {
          if (isFinal) recorder.flush()
          if (isFinal) await recorder.pictures.stored()
          return recorder.journal.read(after)
        }
        const stored = (await listJournals()).find((one) => one.id === id) ?? fail('This page has no such recording.')
        if (after === 0) earlier = new Journal(new Redactor(), stored)
        return earlier!.read(after)
      },
      listJournals: async () => {
        if (!this.loan) await deleteSandboxDatabases()
        const stored = this.loan || (await hasOwnDatabase()) ? await listJournals() : []
        // The stand-ins are omitted. They are stored under secret keys, so the redactor would mistake them for secrets.
        return stored.map(({ id, steps }) => ({ id, steps }))
      },
      dropJournal: ({ id }) => dropJournal(id).then(() => ({})),
      loadForReplay: async ({ replaySetup }) => {
        const loan = await borrowTab(replaySetup, this.loan)
        this.recorder?.stop()
        const replayer = { ...firstState(replaySetup), gaps: gapsOfTab(replaySetup) }
        if (replayer.clock) replayer.clock.offset += this.replayer?.leave().clock?.offset ?? 0
        const entry = { url: replaySetup.url ?? loan.home.url, state: null }
        return this.#load({ recorder: this.recorder?.leave(), replayer, loan }, entry)
      },
      leaveReplay: () => this.leaveReplay(),
      aimStep: (args) => replayer().aim(source, args),
      concludeStep: (args) => replayer().conclude(source, args),
      rewindWholeReplay: ({ time }) =>
        replayer()
          .rewind(time)
          .then(() => ({})),
      endWholeReplay: () => replayer().end(source),
    }
  }

  #load(next: Left, entry: Loan['home'] | undefined): object {
    this.#next = next
    this.#listen()
    // The native `replaceState` keeps routers from seeing the new URL, since the page is about to unload.
    reloadSoon(() => entry && History.prototype.replaceState.call(history, entry.state, '', entry.url))
    return {}
  }

  #replayAsAsked(replaySetup: NonNullable<WholeRequest['replaySetup']>, state: ReplayerState | undefined): void {
    const { storage, answers } = replaySetup
    this.replayer = new WholeReplayer(
      state ?? firstState(replaySetup),
      answers && { policy: recordedPolicy(answers), answers },
    )
    this.#listen()
    if (state || !storage) return
    writeWebStorage(storage, !!answers)
    const databases = storage.databases?.filter((one) => redactedKeys(one).length === 0)
    createDatabases(databases ?? [], decodeValue).catch((error: unknown) => this.sawError(String(error)))
  }

  #listen(): void {
    this.#unlisten?.()
    this.#unlisten = listen(window, {
      pagehide: () => this.#leave(),
      pageshow: ({ persisted }) => persisted && this.#comeBack(),
    })
  }

  #leave(): void {
    this.#isHidden = true
    const replayer = this.replayer?.leave()
    const left = this.#next ?? {
      recorder: this.recorder?.leave(),
      replayer: replayer && {
        ...replayer,
        ...this.redactor.part({ errors: replayer.errors, unanswered: replayer.unanswered, gaps: replayer.gaps }),
      },
      loan: this.loan,
    }
    if ((!left.recorder && !left.replayer) || wholeSlot.leave(left) || typeof left.recorder !== 'object') return
    // The state did not fit, so drop the unsaved answers and pictures, which are already being written to IndexedDB. If
    // that write fails, the recording reports the loss.
    left.recorder.journal.unsaved = left.recorder.journal.unsaved?.filter(
      ({ kind }) => kind !== 'answer' && kind !== 'picture',
    )
    wholeSlot.leave(left)
  }

  /** Handles a restore from the back/forward cache, after other pages have continued the recording or the replay. */
  #comeBack(): void {
    if (this.replayer) return location.reload()
    this.#isHidden = false
    const { recorder } = (wholeSlot.take() ?? {}) as Left
    this.recorder?.stop()
    this.recorder = undefined
    if (typeof recorder === 'object') this.record(recorder)
    if (this.#link) this.join(this.#link)
  }
}

function fail(message: string): never {
  throw new Error(message)
}

const refuse = () => fail('A whole recording needs a page of its own. This app runs in a frame, or in none.')

export const NO_PAGE = Object.fromEntries(METHODS.map((method) => [method, refuse])) as unknown as WholeHandlers

/**
 * Whether this window is a frame inside an app's page. The frame in which the panel's standalone page shows an app does
 * not count.
 */
export const isFrame = () =>
  typeof window !== 'undefined' && window !== window.parent && !window.frameElement?.hasAttribute('data-navscope-app')

/**
 * Adds this frame or popup to the recording or the replay of the page that contains or opened it. Returns false if
 * there is no such recording or replay.
 */
export function joinPageAround(): boolean {
  const pages = [...windowsAbove()].map((one) => Reflect.get(one, Symbol.for(WHOLE_PAGE)) as WholePage | undefined)
  const { recorder, replayer, loan } = pages.find((page) => page?.replayer ?? page?.recorder?.isOn) ?? {}
  if (replayer && isFrame()) replayInWindow(replayer)
  else if (recorder?.isOn) watchWindow(recorder)
  if (replayer && loan && isFrame()) enterBorrowedTab(loan, replayer, () => {})
  return !!(replayer ?? recorder)
}

/**
 * Returns this page's `WholePage`, which another Navscope bundle may have created. Returns undefined in a frame, or if
 * there is no page.
 */
export function wholePage(): WholePage | undefined {
  if (typeof document === 'undefined' || isFrame() || typeof indexedDB === 'undefined') return undefined
  const key = Symbol.for(WHOLE_PAGE)
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: new WholePage() })
  const page = Reflect.get(globalThis, key) as WholePage
  safely(() => page.start())
  return page
}
