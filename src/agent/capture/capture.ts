import { undoAll } from '../../core/patch.ts'
import { withoutQuery } from '../../network/request.ts'
import { tracesOf, type Recording, type Start, type Step, type Traces } from '../../recording/format.ts'
import { CAPTURE_LIMITS } from '../../recording/limits.ts'
import { mayBeSame } from '../../recording/secrets/placeholders.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import { isSecretKey } from '../../recording/secrets/rules.ts'
import { isAction } from '../../recording/whole/actions.ts'
import { SEE_OTHER, type ServerAnswer } from '../../recording/whole/parts.ts'
import { watchConsole } from '../console-errors.ts'
import { watchPageErrors } from '../page-errors.ts'
import { recordedUrl, type Sent } from '../network/requests.ts'
import { readDatabases } from '../storage/databases.ts'
import { encodeValue } from '../storage/values.ts'
import { readWebStorage } from '../storage/web-storage.ts'
import { browserNavigation } from '../traversals.ts'
import { replacePrompts } from '../user-input.ts'
import { ActionRecorder } from './actions.ts'
import { watchAnswers, type Exchange } from './answers.ts'
import { arrivalStep, pageAddress, watchBrowser } from './browser-steps.ts'
import { missedRequests, watchGaps } from './gaps.ts'
import { Journal, type Entry, type JournalState } from './journal.ts'
import { Preparations } from './preparations.ts'
import { learnFromPage } from './secret-fields.ts'

type Owner = Entry<'step'> | Entry<'start'>
type TextList = 'errors' | 'consoleErrors' | 'failedRequests' | 'gaps'

/** What a page leaves for the next. The journal's first unsaved entry is the latest step. */
export interface CaptureState {
  journal: JournalState
  counts: Capture['counts']
  isOn: boolean
  /** What the app itself asked for as the next page, and which history entry was left. */
  load: ServerAnswer | undefined
  index: number | undefined
}

const MAX_IN_A_LIST = 20

/** Makes a whole recording of this tab, from page to page. */
export class Capture {
  readonly redactor: Redactor
  readonly journal: Journal
  readonly counts: { steps: number; answers: number; size: number }
  isOn: boolean
  /** The latest step. */
  last: Owner
  /** The step before the last, for when that is taken back. */
  #before: Owner | undefined
  #load: ServerAnswer | undefined
  #path: string | undefined
  #actions: ActionRecorder | undefined
  #preparations: Preparations | undefined
  #unwatch = () => {}

  constructor(redactor: Redactor, state?: CaptureState) {
    this.redactor = redactor
    this.journal = new Journal(redactor, state?.journal ?? { id: Date.now() })
    this.journal.onLoss = () =>
      this.note('gaps', 'IndexedDB is full or closed, so a page load will lose what came before it.')
    this.counts = state?.counts ?? { steps: 0, answers: 0, size: 0 }
    this.isOn = state?.isOn ?? true
    this.last = state ? (state.journal.unsaved![0] as Owner) : this.#begin()
    if (!this.isOn) return
    if (state?.load) this.#land(state.load)
    else if (state) this.add(arrivalStep(state.index))
    for (const url of missedRequests())
      this.note('gaps', `A request for ${url}, which was made before the recorder had started.`)
    this.#watch()
  }

  /** `ago` is in milliseconds. */
  add(step: Step, ago = 0): Entry<'step'> {
    const since = this.last.kind === 'step' ? (this.last.value?.time ?? 0) : 0
    const entry = this.journal.add('step', {
      ...step,
      time: Math.max(this.#now() - Math.round(ago), since),
      expect: this.#path,
    })
    ;[this.#before, this.last] = [this.last, entry]
    this.#load = undefined
    if (++this.counts.steps >= CAPTURE_LIMITS.steps) {
      this.note('gaps', `All that came after this step, as the limit of ${CAPTURE_LIMITS.steps} steps was reached.`)
      this.stop()
    }
    return entry
  }

  change(entry: Entry<'step'>, fields: Partial<Step>): void {
    this.journal.change(entry, fields)
  }

  /** What it led to goes to the step before it. */
  takeBack(entry: Entry<'step'>): void {
    if (entry !== this.last || !this.#before) return
    const step = entry.value!
    ;[this.last, this.#before] = [this.#before, undefined]
    this.journal.change(entry, undefined)
    this.counts.steps--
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

  /** A command that the panel sent is a step of its own. */
  sawCommand(command: Step): void {
    if (!this.isOn) return
    this.#preparations?.sawNavigation()
    if (command.cause === 'panel') return void this.add(command)
    const ledTo = [...(tracesOf(this.last.value).ledTo ?? []).slice(-MAX_IN_A_LIST), command]
    this.#change({ ledTo, ...this.#address() })
  }

  sawPath(path: string): void {
    this.#path = path
    if (this.isOn && this.last.kind === 'step' && this.last.value?.expect !== path) this.#change({ expect: path })
  }

  /** Where the navigation began, for a replay that has no page. */
  sawStart({ tree, state }: NonNullable<Recording['start']>): void {
    if (this.isOn && this.last.kind === 'start') this.#change({ tree, state, ledTo: undefined })
  }

  finishSecret(): void {
    this.#actions?.finishSecret()
  }

  async setNote(index: number, note: string): Promise<void> {
    const entry = (await this.journal.steps())[index]
    if (!entry) throw new Error(`The recording has no step ${index + 1}.`)
    this.change(entry, { note: note || undefined })
  }

  stop(): void {
    this.#unwatch()
    this.isOn = false
  }

  leave(): CaptureState {
    this.finishSecret()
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

  #now = () => Date.now() - this.journal.id

  #address() {
    const { kind, value } = this.last
    return kind === 'step' && value && isAction(value) ? { url: pageAddress() } : {}
  }

  #change(fields: Partial<Step & Start & Traces>, owner = this.last): void {
    this.journal.change(owner as Entry<'step'>, fields)
  }

  #begin(): Entry<'start'> {
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions()
    const viewport = { width: innerWidth || 1, height: innerHeight || 1 }
    const setting = { date: new Date(this.journal.id).toISOString(), viewport, timeZone, locale: navigator.language }
    const start = this.journal.add('start', { url: pageAddress(), ...setting, storage: readWebStorage() })
    const mark = (gap: string) => this.note('gaps', gap, start)
    readDatabases(encodeValue).then(
      ({ databases, lost }) => {
        for (const kind of lost) mark(`A ${kind} in IndexedDB.`)
        if (JSON.stringify(databases).length > CAPTURE_LIMITS.storage)
          mark('IndexedDB, which is past the limit of size.')
        else if (databases.length > 0) this.journal.change(start, { storage: { ...start.value!.storage, databases } })
      },
      () => mark('IndexedDB, which could not be read.'),
    )
    return start
  }

  #watch(): void {
    const preparations = (this.#preparations = new Preparations())
    const actions = (this.#actions = new ActionRecorder(this, preparations))
    const onError = (message: string) => this.note('errors', message)
    this.#unwatch = undoAll(
      () => preparations.stop(),
      watchAnswers((sent) => this.#beginExchange(sent)),
      watchGaps((gap) => this.note('gaps', gap)),
      watchPageErrors(onError),
      watchConsole((text) => this.note('consoleErrors', text), onError),
      replacePrompts((name, show, [message]) => this.#notePrompt(name, show(), String(message))),
      watchBrowser({ onMove: (step) => this.add(step), onLoad: (url, isPost) => this.#onLoad(url, isPost) }),
      () => actions.stop(),
    )
  }

  #notePrompt(name: string, told: unknown, message: string): unknown {
    if (name === 'alert') return told
    const isSecret =
      typeof told === 'string' && message.split(/\W+/).some((word) => isSecretKey(word, this.redactor.rules))
    const kept = isSecret ? this.redactor.hide('prompt', told, 'typed') : (told as boolean | string | null)
    this.#change({ prompts: [...(tracesOf(this.last.value).prompts ?? []), kept] })
    return told
  }

  #onLoad(url: URL, isPost: boolean): void {
    const isOwn = url.origin === location.origin
    this.#load = isOwn ? { time: this.#now(), method: isPost ? 'POST' : 'GET', url: recordedUrl(url) } : undefined
    if (!isOwn) this.note('gaps', `What was done on another site, ${url.origin}.`)
    else if (isPost)
      this.note('gaps', `The page that the server sent for the form ${url.pathname}. It takes --network live.`)
  }

  /** An address that only redirects, as one that signs out does, is the backend's. A replay must not ask for it. */
  #land(load: ServerAnswer): void {
    this.#change({ loads: true, ...this.#address() })
    if (load.method === 'GET' && !mayBeSame(load.url, recordedUrl(location.href)))
      this.journal.add('answer', { ...load, status: SEE_OTHER, finalUrl: pageAddress() })
  }

  #beginExchange({ method, url, headers }: Sent): Exchange {
    learnFromPage(this.redactor)
    // A request's headers are not kept, but tell of secrets that may stand elsewhere.
    for (const [name, value] of headers) this.redactor.text(value, [name])
    const [owner, time] = [this.last, this.#now()]
    const entry = this.journal.add('answer', { time, method, url, failure: 'unfinished' })
    const request = `${method} ${withoutQuery(url)}`
    const fits = (text = '') =>
      this.counts.size + text.length <= CAPTURE_LIMITS.answers && (this.counts.size += text.length) >= 0
    this.counts.answers++
    return {
      update: (fields) => fits(fields.requestBody) && this.journal.change(entry, fields),
      takeBack: () => {
        this.counts.answers--
        this.journal.change(entry, undefined)
      },
      end: ({ body, base64, ...head }, omission) => {
        this.#preparations?.sawAnswer()
        omission ??= fits(body ?? base64) ? undefined : 'is past the limit of size'
        const content = omission ? ({ failure: 'omitted' } as const) : { body, base64 }
        this.journal.change(entry, { duration: this.#now() - time, failure: undefined, ...head, ...content })
        const at = owner.value ? owner : this.last
        if (omission) this.note('gaps', `The answer to ${request}, which ${omission}.`, at)
        if (head.failure === 'failed' || (head.status ?? 0) >= 400)
          this.note('failedRequests', `${request}: ${head.status ?? 'no answer'}`, at)
      },
    }
  }
}
