import type { Handlers } from '../bridge/methods.ts'
import { WHOLE_PAGE, WHOLE_REQUEST, type StageCall, type WholeRequest } from '../bridge/page-symbols.ts'
import type { HeardTrail } from '../bridge/trail.ts'
import type { Status } from '../bridge/wire.ts'
import { recordedPolicy } from '../network/policy.ts'
import type { Start, Step } from '../recording/format.ts'
import { redactedKeys } from '../recording/secrets/placeholders.ts'
import { Redactor } from '../recording/secrets/redactor.ts'
import { reloadSoon } from './capture/browser-steps.ts'
import { Capture, type CaptureState } from './capture/capture.ts'
import { dropJournal, Journal, listJournals } from './capture/journal.ts'
import { watchWindow } from './capture/watch-window.ts'
import { listen } from './listen.ts'
import { pictureNow } from './pictures/take-picture.ts'
import { safely } from './safely.ts'
import type { Source } from './source.ts'
import { borrowTab, enterBorrowedTab, gapsOfTab, readStagedAnswers, type Loan } from './stage/borrowed-tab.ts'
import { firstState, Stage, type StageState } from './stage/stage.ts'
import { stageWindow } from './stage/staged-window.ts'
import { createDatabases } from './storage/databases.ts'
import { clearShelf, hasOwnDatabase } from './storage/own-database.ts'
import { deleteSandboxDatabases } from './storage/sandbox.ts'
import { decodeValue } from './storage/values.ts'
import { writeWebStorage } from './storage/web-storage.ts'
import { tabSlot } from './tab-storage.ts'
import { windowsAbove } from './windows.ts'

/** What a page leaves for the next. It has a `loan` if the panel has staged it. */
interface Left {
  capture?: CaptureState | 'begin' | undefined
  stage?: StageState | undefined
  loan?: Loan | undefined
}

/** What the page's agent lends to a whole recording. */
export interface AgentLink {
  source: Source
  /** Where its navigation is now. */
  start(): Start
  onNews(): void
}

const METHODS = [
  'recordEverything',
  'pointAtWrong',
  'takePicture',
  'readWhole',
  'listJournals',
  'dropJournal',
  'stageReplay',
  'unstage',
  'aimStep',
  'concludeStep',
  'rewindStaged',
  'endStaged',
] as const
type WholeHandlers = Pick<Handlers, (typeof METHODS)[number]>

/** How long a page that is at rest gets to do what a test waits for. */
const TEST_PATIENCE = 5_000

export const wholeSlot = tabSlot('whole')

/**
 * The part of a whole recording, and of its replay, that must be in a page from its first script on. It comes before any
 * agent and outlasts each, and does nothing until its user has asked.
 */
export class WholePage {
  /** The one redactor of the page, which its agents share. */
  readonly redactor = new Redactor()
  capture: Capture | undefined
  stage: Stage | undefined
  loan: Loan | undefined
  #link: AgentLink | undefined
  /** Set once a load has been asked for that is to begin something else. */
  #next: Left | undefined
  #unlisten: (() => void) | undefined
  #isHidden = false
  /** What the last page left, until this one has begun something. */
  #left = (wholeSlot.take() ?? {}) as Left

  /** Goes on with what the last page did, or begins what a client has asked for. That may come after an attachment. */
  start(): void {
    if (this.capture || this.stage) return
    const request = Reflect.get(globalThis, Symbol.for(WHOLE_REQUEST)) as WholeRequest | undefined
    const { capture, stage, loan } = this.#left
    if (stage && !loan && !request) return
    this.#left = {}
    if (request?.staging) return this.#stageAsAsked(request.staging, stage)
    if (capture || request?.records) this.record(capture === 'begin' ? undefined : capture)
    if (!stage || !loan) return
    this.loan = loan
    this.stage = new Stage(stage, loan.policy && { policy: loan.policy, answers: readStagedAnswers() })
    // The app may store something as the page goes, after all has been left for the next.
    enterBorrowedTab(loan, this.stage, () => this.#isHidden && this.#leave())
    this.#listen()
  }

  get status(): Pick<Status, 'whole' | 'isStaged'> {
    const { capture, stage } = this
    const { steps = 0, answers = 0 } = capture?.counts ?? {}
    return { whole: capture && { id: capture.journal.id, isOn: capture.isOn, steps, answers }, isStaged: stage && true }
  }

  /** Records from this page on, unless it is recording or replaying already. */
  record(state?: CaptureState): void {
    if (this.capture || this.stage) return
    this.capture = new Capture(this.redactor, state)
    this.capture.journal.onChange = () => this.#link?.onNews()
    this.#listen()
  }

  /** The recording stays in its journal, which the panel offers again. */
  setAside(): void {
    this.capture?.stop()
    this.capture?.leave()
    this.capture = undefined
  }

  /** The latest agent to join is the one that is heard. */
  join(link: AgentLink): void {
    this.#link = link
    this.capture?.sawStart(link.start())
    this.capture?.sawPath(link.source.activePath())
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

  sawTrail(link: AgentLink, heard: HeardTrail): void {
    if (link === this.#link) this.capture?.sawTrail(heard)
  }

  sawError(message: string): void {
    this.capture?.sawError(message)
    this.stage?.sawError(message)
  }

  /** The app has called `inspect`. */
  sawOwnAgent(): void {
    for (const part of [this.capture, this.stage]) part?.random.sawOwnAgent()
  }

  /** For a test that takes the steps itself, and so has no client. Undefined if the page was not loaded for a replay. */
  async callStage(call: StageCall): Promise<unknown> {
    const { stage } = this
    if (!stage) return undefined
    if (call.method === 'aim') return this.redactor.part(await stage.aim(this.#link?.source, call.args))
    if (call.method === 'waitUntil')
      return stage.hasMissed || stage.waitUntil(call.time, TEST_PATIENCE).then(() => false)
    if (call.method === 'seedRandom') {
      stage.seedRandom(call.seed)
      return {}
    }
    if (call.awaited) await stage.awaitError(call.awaited, TEST_PATIENCE)
    return this.redactor.part(await stage.end())
  }

  /** Loads the page as its own again, if it was borrowed for a replay. */
  async unstage(): Promise<object> {
    if (this.loan) await clearShelf('answers')
    return this.loan ? this.#load({ capture: this.capture?.leave() }, this.loan.home) : {}
  }

  handlersFor(source: Source): WholeHandlers {
    const staged = () => this.stage ?? fail('The page was not loaded for this replay. Start it again.')
    let earlier: Journal | undefined
    return {
      recordEverything: () => {
        this.setAside()
        return this.#load({ capture: 'begin' }, this.loan?.home)
      },
      pointAtWrong: () => {
        const capture =
          this.capture ?? fail('Only a whole recording can say what is wrong. Press Record everything first.')
        capture.pointing.start()
        return {}
      },
      takePicture: () => pictureNow(this.redactor),
      readWhole: async ({ after, isFinal, id = this.capture?.journal.id }) => {
        const { capture } = this
        if (capture && id === capture.journal.id) {
          if (isFinal) capture.flush()
          if (isFinal) await capture.pictures.stored()
          return capture.journal.read(after)
        }
        const stored = (await listJournals()).find((one) => one.id === id) ?? fail('This page has no such recording.')
        if (after === 0) earlier = new Journal(new Redactor(), stored)
        return earlier!.read(after)
      },
      listJournals: async () => {
        if (!this.loan) await deleteSandboxDatabases()
        const stored = this.loan || (await hasOwnDatabase()) ? await listJournals() : []
        // Without their stand-ins, which stand under secret keys and would be taken for secrets.
        return stored.map(({ id, steps }) => ({ id, steps }))
      },
      dropJournal: ({ id }) => dropJournal(id).then(() => ({})),
      stageReplay: async ({ staging }) => {
        const loan = await borrowTab(staging, this.loan)
        this.capture?.stop()
        const stage = { ...firstState(staging), gaps: gapsOfTab(staging) }
        if (stage.clock) stage.clock.offset += this.stage?.leave().clock?.offset ?? 0
        const entry = { url: staging.url ?? loan.home.url, state: null }
        return this.#load({ capture: this.capture?.leave(), stage, loan }, entry)
      },
      unstage: () => this.unstage(),
      aimStep: (args) => staged().aim(source, args),
      concludeStep: (args) => staged().conclude(source, args),
      rewindStaged: ({ time }) =>
        staged()
          .rewind(time)
          .then(() => ({})),
      endStaged: () => staged().end(source),
    }
  }

  #load(next: Left, entry: Loan['home'] | undefined): object {
    this.#next = next
    this.#listen()
    // No router hears of the new address, as the page is about to go.
    reloadSoon(() => entry && History.prototype.replaceState.call(history, entry.state, '', entry.url))
    return {}
  }

  #stageAsAsked(staging: NonNullable<WholeRequest['staging']>, state: StageState | undefined): void {
    const { storage, answers } = staging
    this.stage = new Stage(state ?? firstState(staging), answers && { policy: recordedPolicy(answers), answers })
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
    const stage = this.stage?.leave()
    const left = this.#next ?? {
      capture: this.capture?.leave(),
      stage: stage && {
        ...stage,
        ...this.redactor.part({ errors: stage.errors, unanswered: stage.unanswered, gaps: stage.gaps }),
      },
      loan: this.loan,
    }
    if ((!left.capture && !left.stage) || wholeSlot.leave(left) || typeof left.capture !== 'object') return
    // They are on their way into IndexedDB. If they do not get there, the recording says that it has lost some.
    left.capture.journal.unsaved = left.capture.journal.unsaved?.filter(
      ({ kind }) => kind !== 'answer' && kind !== 'picture',
    )
    wholeSlot.leave(left)
  }

  /** From the back/forward cache, after other pages have gone on with the work. */
  #comeBack(): void {
    if (this.stage) return location.reload()
    this.#isHidden = false
    const { capture } = (wholeSlot.take() ?? {}) as Left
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

export const NO_PAGE = Object.fromEntries(METHODS.map((method) => [method, refuse])) as unknown as WholeHandlers

/** Whether this is a frame inside an app's page. The frame in which the panel's own page shows an app is not. */
export const isFrame = () =>
  typeof window !== 'undefined' && window !== window.parent && !window.frameElement?.hasAttribute('data-navscope-app')

/** Has a frame or a popup take part in the recording or the replay of the page around it. False if there is none. */
export function joinPageAround(): boolean {
  const pages = [...windowsAbove()].map((one) => Reflect.get(one, Symbol.for(WHOLE_PAGE)) as WholePage | undefined)
  const { capture, stage, loan } = pages.find((page) => page?.stage ?? page?.capture?.isOn) ?? {}
  if (stage && isFrame()) stageWindow(stage)
  else if (capture?.isOn) watchWindow(capture)
  if (stage && loan && isFrame()) enterBorrowedTab(loan, stage, () => {})
  return !!(stage ?? capture)
}

/** The one of this page, which another bundle of Navscope may have made. Undefined in a frame, and with no page. */
export function wholePage(): WholePage | undefined {
  if (typeof document === 'undefined' || isFrame() || typeof indexedDB === 'undefined') return undefined
  const key = Symbol.for(WHOLE_PAGE)
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: new WholePage() })
  const page = Reflect.get(globalThis, key) as WholePage
  safely(() => page.start())
  return page
}
