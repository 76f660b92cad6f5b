import { navigates, type HeardTrail } from '../../bridge/trail.ts'
import { tracesOf, type Recording, type Start, type Step, type Traces } from '../../recording/format.ts'
import { RECORDER_LIMITS } from '../../recording/limits.ts'
import { mayBeSame } from '../../recording/secrets/placeholders.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import { isSecretKey } from '../../recording/secrets/rules.ts'
import { isAction } from '../../recording/whole/actions.ts'
import { SEE_OTHER, type ServerAnswer } from '../../recording/whole/parts.ts'
import { recordedUrl, type Sent } from '../network/requests.ts'
import { PageRandom } from '../page/page-random.ts'
import { browserNavigation } from '../page/traversals.ts'
import { arrivalStep, pageAddress } from '../page/browser-steps.ts'
import { Exchange } from './answers/exchange.ts'
import { Journal, type JournalEntry, type JournalState } from './journal.ts'
import { Pointing } from './assertions/pointing.ts'
import { newSeed, SeedGuard } from './seeds.ts'
import { addStart } from './start.ts'
import { StepPictures } from './step-pictures.ts'
import type { Owner, StepRecorder, TextList } from './step-recorder.ts'
import { WatchedWindows } from './watched-windows.ts'

/** The state that a page saves for the next page. The journal's first unsaved entry is the latest step. */
export interface RecorderState {
  journal: JournalState
  counts: WholeRecorder['counts']
  isOn: boolean
  /** `load` is the app's own request for the next page, and `index` is the history entry that was left. */
  load: ServerAnswer | undefined
  index: number | undefined
}

const MAX_IN_A_LIST = 20
/** The limit for one step. More trails mean a loop, and the first rounds of a loop are enough to explain it. */
const MAX_TRAILS = 50

/** Makes a whole recording of this tab, from page to page. `watchWindow` reports each window's events to it. */
export class WholeRecorder implements StepRecorder {
  readonly redactor: Redactor
  readonly journal: Journal
  readonly counts: { steps: number; answers: number; size: number; pictureParts: number; pictureSize: number }
  readonly pictures: StepPictures
  readonly pointing = new Pointing(this)
  random = new PageRandom(() => undefined)
  readonly windows = new WatchedWindows(this)
  /** The streams and sockets with content that is not in the journal yet. */
  readonly growing = new Set<Exchange>()
  isOn: boolean
  /** The latest step. */
  last: Owner
  /** The step before `last`, which is needed if `last` is removed. */
  #before: Owner | undefined
  #load: ServerAnswer | undefined
  #path: string | undefined
  #trailCount = 0
  /**
   * The `seq` of the step or the start during which this page loaded. The page's agent may start, and report that load,
   * some steps later.
   */
  readonly #loadedIn: number

  constructor(redactor: Redactor, state?: RecorderState) {
    this.redactor = redactor
    this.journal = new Journal(redactor, state?.journal ?? { id: Date.now() })
    this.journal.onLoss = () =>
      this.note('gaps', 'IndexedDB is full or closed, so a page load will lose what came before it.')
    this.counts = state?.counts ?? { steps: 0, answers: 0, size: 0, pictureParts: 0, pictureSize: 0 }
    this.pictures = new StepPictures(this)
    this.isOn = state?.isOn ?? true
    this.last = state ? (state.journal.unsaved![0] as Owner) : addStart(this)
    const guard = new SeedGuard(this.journal)
    this.journal.onSecrets = (secrets, entries) => guard.check(secrets, entries)
    if (this.isOn && state?.load) this.#land(state.load)
    else if (this.isOn && state) this.#addStep(arrivalStep(state.index), 0)
    this.#loadedIn = this.last.seq
    this.random = new PageRandom(this.#seedOf(this.last))
  }

  /** In milliseconds since the recording began. */
  now(): number {
    return Date.now() - this.journal.id
  }

  /** Adds a step with a picture of the page, in which `target` is marked. The step happened `ago` milliseconds ago. */
  add(step: Step, target?: Element, ago = 0): JournalEntry<'step'> {
    const entry = this.#addStep(step, ago)
    this.pictures.takeBefore(entry, target)
    return entry
  }

  #addStep(step: Step, ago: number): JournalEntry<'step'> {
    const since = this.last.kind === 'step' ? (this.last.value?.time ?? 0) : 0
    const entry = this.journal.add('step', {
      ...step,
      time: Math.max(this.now() - Math.round(ago), since),
      expect: this.#path,
    })
    this.#before = this.last
    this.last = entry
    this.random.beginStep(this.#seedOf(entry))
    this.#load = undefined
    this.#trailCount = 0
    if (++this.counts.steps >= RECORDER_LIMITS.steps) {
      this.note('gaps', `All that came after this step, as the limit of ${RECORDER_LIMITS.steps} steps was reached.`)
      this.stop()
    }
    return entry
  }

  /** Sets fields of the latest step. */
  trace(fields: Traces): void {
    if (this.isOn) this.#change(fields)
  }

  /** Removes the latest step. Its commands, errors and gaps move to the step before it. */
  takeBack(entry: JournalEntry<'step'>): void {
    if (entry !== this.last || !this.#before) return
    const step = entry.value!
    ;[this.last, this.#before] = [this.#before, undefined]
    this.journal.change(entry, undefined)
    this.counts.steps--
    this.random.takeStepBack()
    if (step.seed) this.note('gaps', 'Some of what Math.random drew.')
    if (step.errors) this.trace({ errorTime: tracesOf(step).errorTime })
    for (const command of tracesOf(step).ledTo ?? []) this.sawCommand(command)
    for (const list of ['errors', 'consoleErrors', 'failedRequests', 'gaps'] as const)
      for (const text of (step[list] as string[] | undefined) ?? []) this.note(list, text)
  }

  /** Adds to one of the lists of a step. */
  note(list: TextList, text: string, owner = this.last): void {
    if (!this.isOn) return
    const clean = this.redactor.message(text)
    const known = (owner.value?.[list] as string[] | undefined) ?? []
    if (known.length > MAX_IN_A_LIST || known.includes(clean)) return
    const added = known.length < MAX_IN_A_LIST || list === 'errors' ? clean : 'And more of these.'
    this.#change({ [list]: [...known, added] }, owner)
  }

  /** Takes back a gap that has been filled since. */
  retract(gap: string, owner: Owner): void {
    const gaps = tracesOf(owner.value).gaps?.filter((one) => one !== gap)
    if (gaps) this.#change({ gaps: gaps.length > 0 ? gaps : undefined }, owner)
  }

  sawError(message: string): void {
    const isNew = !this.last.value?.errors?.includes(this.redactor.message(message))
    this.note('errors', message)
    if (isNew) this.trace({ errorTime: this.now() })
  }

  sawAnswer(): void {
    for (const { preparations } of this.windows.all) preparations.sawAnswer()
  }

  /** Counts `size` against the limit for all recorded content. Returns false if the content does not fit. */
  makeRoom(size: number): boolean {
    const fits = this.counts.size + size <= RECORDER_LIMITS.answers
    if (fits) this.counts.size += size
    return fits
  }

  beginExchange(sent: Sent): Exchange {
    // A request's headers are not recorded, but they reveal secrets that may appear elsewhere.
    for (const [name, value] of sent.headers) this.redactor.text(value, [name])
    return new Exchange(this, sent)
  }

  /** Records a command as an effect of the latest step. A command that the panel sent is a separate step. */
  sawCommand(command: Step): void {
    if (!this.isOn) return
    for (const { preparations } of this.windows.all) preparations.sawNavigation()
    if (command.cause === 'panel') return void this.add(command)
    const ledTo = [...(tracesOf(this.last.value).ledTo ?? []).slice(-MAX_IN_A_LIST), command]
    this.#change({ ledTo, ...this.#address() })
  }

  /** Keeps what the page knows of why the app navigated, for a client to trace. */
  sawTrail(heard: HeardTrail): void {
    if (!this.isOn || !navigates(heard.trail) || ++this.#trailCount > MAX_TRAILS) return
    // These two fields are dropped, since only findings read them.
    const trail = { ...heard.trail, left: undefined, remounts: undefined }
    this.journal.add('trail', { ...heard, trail, owner: heard.isLoad ? this.#loadedIn : this.last.seq })
  }

  /** Updates the latest step's URL. Navscope's navigator changes the URL only after it has reported its command. */
  sawAddress(): void {
    if (this.isOn && tracesOf(this.last.value).ledTo) this.#change(this.#address())
  }

  sawPath(path: string): void {
    this.#path = path
    if (this.isOn && this.last.kind === 'step' && this.last.value?.expect !== path) this.#change({ expect: path })
  }

  /** Records the initial navigation state, for a replay that has no page. */
  sawStart({ tree, state }: NonNullable<Recording['start']>): void {
    if (this.isOn && this.last.kind === 'start') this.#change({ tree, state, ledTo: undefined })
  }

  finishSecret(): void {
    for (const watched of this.windows.all) watched.finishSecret()
  }

  /** Writes all pending data to the journal, because the recording is about to be saved. */
  flush(): void {
    this.finishSecret()
    for (const exchange of this.growing) exchange.flush()
    this.pictures.takeResult()
  }

  async setNote(index: number, note: string): Promise<void> {
    const entry = (await this.journal.steps())[index]
    if (!entry) throw new Error(`The recording has no step ${index + 1}.`)
    this.journal.change(entry, { note: note || undefined })
  }

  stop(): void {
    this.pointing.end()
    this.flush()
    this.windows.stop()
    this.pictures.stop()
    this.isOn = false
  }

  leave(): RecorderState {
    this.pointing.end()
    this.flush()
    this.pictures.storeAtOnce()
    this.windows.leave()
    const { counts, isOn } = this
    const index = browserNavigation()?.currentEntry?.index
    return {
      journal: this.journal.leave(this.last),
      counts,
      isOn,
      load: this.#load && this.redactor.answer(this.#load),
      index,
    }
  }

  /** A step gets its seed when the page first calls `Math.random` during that step. */
  #seedOf(owner: Owner): () => string {
    return () => {
      const seed = tracesOf(owner.value).seed ?? newSeed()
      this.#change({ seed }, owner)
      return seed
    }
  }

  #address() {
    const { kind, value } = this.last
    return kind === 'step' && value && isAction(value) ? { url: pageAddress() } : {}
  }

  #change(fields: Partial<Step & Start & Traces>, owner = this.last): void {
    this.journal.change(owner as JournalEntry<'step'>, fields)
  }

  notePrompt(name: string, told: unknown, message: string): unknown {
    if (name === 'alert') return told
    const isSecret =
      typeof told === 'string' && message.split(/\W+/).some((word) => isSecretKey(word, this.redactor.rules))
    const kept = isSecret ? this.redactor.hide('prompt', told, 'typed') : (told as boolean | string | null)
    this.#change({ prompts: [...(tracesOf(this.last.value).prompts ?? []), kept] })
    return told
  }

  sawLoad(url: URL, isPost: boolean): void {
    const isOwn = url.origin === location.origin
    this.#load = isOwn ? { time: this.now(), method: isPost ? 'POST' : 'GET', url: recordedUrl(url) } : undefined
    if (!isOwn) this.note('gaps', `What was done on another site, ${url.origin}.`)
    else if (isPost)
      this.note('gaps', `The page that the server sent for the form ${url.pathname}. It takes --network live.`)
  }

  /**
   * Records the end of a page load that the app started. A URL that only redirects, such as a sign-out URL, belongs to
   * the backend. A replay must not request that URL, so the redirect is recorded as an answer.
   */
  #land(load: ServerAnswer): void {
    this.#change({ loads: true, ...this.#address() })
    if (load.method === 'GET' && !mayBeSame(load.url, recordedUrl(location.href)))
      this.journal.add('answer', { ...load, status: SEE_OTHER, finalUrl: pageAddress() })
  }
}
