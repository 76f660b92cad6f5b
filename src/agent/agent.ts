import { markAsTooling } from '../leaks/watch/markers.ts'
import type { Handlers } from '../bridge/methods.ts'
import { randomId, type AgentInfo } from '../bridge/protocol.ts'
import type { Source, SourceChange, SourceCommandEvent, SourceEvent } from './source.ts'
import type { Trail } from '../bridge/trail.ts'
import type { Transport } from '../bridge/transport.ts'
import type { Status } from '../bridge/wire.ts'
import { epochTime, pause } from '../bridge/clock.ts'
import { undoAll } from '../core/patch.ts'
import { paramToText } from '../core/routes/params.ts'
import type { Step } from '../recording/format.ts'
import { Redactor } from '../recording/secrets/redactor.ts'
import { learnFromPage } from './page/secret-fields.ts'
import { decodeCommand, encodeCommand } from './inspection/command-codec.ts'
import { highlight } from './inspection/highlight.ts'
import { createLeakWatch } from './inspection/leak-watch.ts'
import { listen } from './page/listen.ts'
import { Log } from './inspection/log.ts'
import { Mirror, shortAddress, toWire } from './inspection/mirror.ts'
import { ChangeSignal } from './inspection/change-signal.ts'
import { describeError, watchPageErrors } from './page/page-errors.ts'
import { pickComponent } from './inspection/pick-component.ts'
import { listScripts, readSource } from './inspection/read-source.ts'
import { NavigationRecorder } from './navigation-recorder.ts'
import { NavigationReplayer } from './navigation-replayer/navigation-replayer.ts'
import { safely } from './page/safely.ts'
import { serve } from './inspection/serve.ts'
import { tabSlot } from './page/tab-storage.ts'
import { trackUserInput } from './page/user-input.ts'
import { isFrame, NO_PAGE, wholePage, type AgentLink } from './whole-page.ts'

/** The second argument of `inspect`. */
export interface InspectOptions {
  /** The name under which the panel lists the app. The default is the root route's name. */
  readonly name?: string
  /** More keys to redact in params and URLs, besides those like `password` and `token`. */
  readonly redact?: readonly (string | RegExp)[]
  /** The app's own state, such as a cart. It is saved at the start of a recording, and loaded before a replay. */
  readonly state?: { save(): unknown; load(saved: never): unknown }
  /**
   * About how many bytes of steps are kept. Older steps are merged into the recording's start. The default is
   * 1,000,000.
   */
  readonly maxRecordingBytes?: number
  /** Makes a whole recording from this call on: clicks, typing, storage and server answers, with secrets redacted. */
  readonly recordEverything?: boolean
}

interface AgentOptions extends InspectOptions {
  readonly isAttached?: true
  /** The page's errors from before the agent started. */
  readonly earlierErrors?: readonly string[]
}

const HISTORY_RECHECK = 100
/** Only a rough first limit. The redactor shortens a text much more when the text leaves the page. */
const LONGEST_TEXT = 50_000

const agentsByName = new Map<string, Set<number>>()

/** The lowest number that no running agent of this name has. */
function claimOrdinal(name: string): [ordinal: number, release: () => void] {
  const taken = agentsByName.get(name) ?? new Set()
  let ordinal = 0
  while (taken.has(ordinal)) ordinal++
  agentsByName.set(name, taken.add(ordinal))
  return [ordinal, () => taken.delete(ordinal)]
}

/** Logs, records and watches a source, and answers clients on `transports`. Returns a function that stops the agent. */
export function startAgent(source: Source, transports: readonly Transport[], options: AgentOptions = {}): () => void {
  const { name = source.name, state, isAttached } = options
  const [ordinal, releaseOrdinal] = claimOrdinal(name)
  const frame = isFrame()
  // An attached agent may run briefly before the app's own agent. It uses separate slots, so that it does not take the
  // data that the app's agent saved.
  const place = frame ? 'frame:' : isAttached ? 'attached:' : ''
  const slotFor = (what: string) => tabSlot(`${what}:${place}${name}:${ordinal}`)
  const whole = wholePage()
  const redactor = whole?.redactor ?? new Redactor()
  redactor.addRules(options.redact ?? [])
  // Guessed routes do not tell what a segment of a path means, so they provide no params.
  const paramsIn = (url: string) =>
    Object.entries((!source.isGuessing && source.paramsIn(url)) || {}).map(
      ([key, value]) => [key, paramToText(value) ?? ''] as const,
    )
  redactor.routers.add(paramsIn)
  const log = new Log()
  const changes = new ChangeSignal()
  const mirror = new Mirror(redactor)
  const leaks = createLeakWatch(source, (ids) => append({ type: 'collected', ids }))
  const recordingSlot = slotFor('recording')
  const recorder = new NavigationRecorder({
    source,
    redactor,
    slot: recordingSlot,
    budget: options.maxRecordingBytes,
    saveState: state && (() => safely(() => state.save())),
  })
  // The replayer keeps the commands that it delays, and through them their issuers. That is not a leak of the app.
  const replayer = markAsTooling(
    new NavigationReplayer({
      source,
      redactor,
      recorder,
      slot: slotFor('replay'),
      loadState: (saved) => state?.load(saved as never),
    }),
  )

  const link: AgentLink = { source, start: () => recorder.startNow(), onChange: () => changes.tell() }
  if (options.recordEverything) safely(() => whole?.record())
  if (!isAttached) whole?.sawOwnAgent()

  function append(entry: Parameters<Log['append']>[0]): number {
    changes.tell()
    return log.append(entry)
  }

  function onCommand(event: SourceCommandEvent): void {
    const { commandId, status, code, cause, from, replayable, trail } = event
    const command = encodeCommand(event.command)
    const { put, drop, finished } = mirror.follow(event)
    const commandSeq = append({
      type: 'command',
      commandId,
      command,
      status,
      reason: event.reason?.slice(0, LONGEST_TEXT),
      code,
      cause,
      from: from && { id: from.id, path: from.path },
      replayable,
      trail,
      put,
      drop,
    })
    if (put.length + drop.length > 0) leaks.noteMove()
    for (const { id, route, path } of finished) leaks.watcher.finish(id, { route, path, commandSeq })
    const step = recorder.addCommand(
      event,
      command,
      cause.by === 'replay' ? (replayer.step?.cause ?? 'replay') : cause.by,
    )
    whole?.sawChange(link, step)
    if (trail) whole?.sawTrail(link, { trail, status, code, endedAt: epochTime() })
    replayer.sawCommand(event, command)
  }

  function onTree(change: SourceChange, trail?: Trail): void {
    const { put, drop, finished } = mirror.follow(change)
    append({ type: 'tree', put, drop, trail })
    leaks.noteMove()
    for (const { id, route, path } of finished) leaks.watcher.finish(id, { route, path })
    whole?.sawChange(link)
  }

  function onError(text: string): void {
    learnFromPage(redactor)
    const message = redactor.message(text)
    append({ type: 'error', message })
    recorder.addError(message)
    replayer.sawError(message)
  }

  function onEvent(event: SourceEvent): void {
    switch (event.type) {
      case 'command':
        return onCommand(event)
      case 'tree':
        return onTree(event)
      case 'error': {
        const message = `${describeError(event.error)} (in the ${event.during})`
        whole?.sawError(message)
        return onError(message)
      }
      case 'watch':
        return leaks.watcher.watch(event.id, event.object, event.label)
      case 'unmounting':
        return leaks.watchElement(event.id, event.element)
      case 'component':
        return leaks.watchComponent(event.id, event.fiber)
      case 'loading':
        return changes.tell()
      case 'disposed':
        return stop()
    }
  }

  function status(): Status {
    const { history } = source
    const entries = history?.entries()
    const shown = history?.url()
    const clean = (url: string) => shortAddress(redactor, url)
    return {
      path: source.activePath(),
      url: clean(source.url()),
      history: entries && {
        url: shown && clean(shown),
        urls: entries.urls.map(clean),
        index: entries.index,
        isBusy: history!.isBusy,
      },
      loading: source.loading?.(),
      recorder: { id: recorder.began, isOn: recorder.isOn, steps: recorder.stepCount, folded: recorder.folded },
      notice: source.notice?.(),
      ...whole?.status,
    }
  }

  const acting =
    <Args>(act: (args: Args) => void) =>
    (args: Args) => {
      act(args)
      changes.tell()
      return {}
    }

  /** Maps the redacted URL of each link to its real URL, so that a client can follow a link that contains a token. */
  const links = new Map<unknown, string>()
  const withLink = (step: Step) => (links.has(step.url) ? { ...step, url: links.get(step.url) } : step)
  let toldBusy = false
  const handlers: Handlers = {
    ...leaks.handlers,
    ...(whole?.handlersFor(source) ?? NO_PAGE),
    async read({ after, wait, heard }) {
      // No log entry reports that the address bar has been updated, so poll while the history is busy.
      if (wait && after >= log.lastSeq) await (toldBusy ? pause(HISTORY_RECHECK) : changes.next(heard))
      toldBusy = !!source.history?.isBusy
      return { ...log.read(after), status: status(), heard: changes.count }
    },
    status,
    routes: () => source.routes(),
    survey() {
      if (!source.survey) throw new Error('This source declares all of its routes. Ask for those.')
      const survey = source.survey()
      for (const url of survey.destinations.flatMap(({ urls, otherUrls = [] }) => [...urls, ...otherUrls]))
        links.set(redactor.address(url), url)
      return survey
    },
    dispatch({ command, fromId }) {
      const outcome = source.dispatch(decodeCommand(command), { by: 'panel' }, fromId)
      return { status: outcome.status, reason: outcome.reason }
    },
    preview({ command }) {
      const nodes = source.preview?.(decodeCommand(command)) ?? 'This router cannot tell without navigating.'
      return typeof nodes === 'string' ? { reason: nodes } : { nodes: nodes.map((node) => toWire(redactor, node)) }
    },
    highlight: ({ id }) => {
      highlight(source, id, mirror.pathOf(id))
      return {}
    },
    pickComponent: ({ id }) => ({ name: pickComponent(source.componentOf?.(id)) }),
    readSource: async ({ url }) => ({ text: await readSource(url) }),
    listScripts: () => ({ scripts: listScripts(whole?.recorder?.pictures.loadedUrls) }),
    getRecording: () => recorder.recording(),
    startRecording: acting(() => {
      whole?.setAside()
      return recorder.startAfresh()
    }),
    pauseRecording: acting(({ isPaused }) => (isPaused ? recorder.pause() : recorder.resume())),
    stopRecording: acting(() => {
      whole?.recorder?.stop()
      recorder.stop()
    }),
    async noteStep({ index, note }) {
      learnFromPage(redactor)
      const text = redactor.text(note)
      await (whole?.recorder ? whole.recorder.setNote(index, text) : recorder.note(index, text))
      changes.tell()
      return {}
    },
    redact(step) {
      learnFromPage(redactor)
      return step
    },
    strike: acting(({ value }) => redactor.known.strike(value)),
    checkSteps({ steps }) {
      for (const [index, step] of steps.entries()) {
        const reason = replayer.faultIn(step)
        if (reason) return { fault: { index, reason } }
      }
      return {}
    },
    beginReplay: ({ start, upcoming }) => replayer.begin(start, upcoming),
    replayStep: ({ step, upcoming }) => replayer.run(withLink(step), upcoming),
    resumeReplay: ({ upcoming }) => replayer.resume(upcoming),
    stepErrors: () => ({ errors: replayer.errors }),
    endReplay: () => replayer.end(),
  }

  const info: AgentInfo = {
    id: randomId(),
    name,
    ordinal,
    frame,
    page: typeof location === 'undefined' ? '' : location.host,
    commands: [...source.commands],
    canPreview: !!source.preview,
    canSurvey: !!source.survey,
    isAttached,
    isGuessing: source.isGuessing,
  }
  const load = safely(() => source.pageLoad())
  onTree({ put: source.nodes(), drop: [] }, load)
  options.earlierErrors?.forEach(onError)
  if (ordinal === 0) safely(() => whole?.join(link))
  if (load) whole?.sawTrail(link, { trail: load, isLoad: true, status: 'applied', endedAt: epochTime() })

  const stop = undoAll(
    () => redactor.routers.delete(paramsIn),
    // Other code can change the address bar without issuing a command.
    listen(globalThis.navigation, { currententrychange: () => changes.tell() }),
    source.listen((event) => safely(() => onEvent(event)), {
      holds: (command, release) => safely(() => replayer.holds(command, release)) ?? false,
      answer: (guard, route) => safely(() => replayer.answer(guard, route)),
      isReplaying: () => replayer.isReplaying(),
    }),
    watchPageErrors((message) => safely(() => onError(message))),
    trackUserInput(),
    ...transports.map((transport) => serve(transport, info, handlers, redactor)),
    releaseOrdinal,
    () => whole?.part(link),
    leaks.stop,
    () => replayer.stop(),
    listen(globalThis, {
      pagehide: () => recorder.leaveForNextPage(),
      // After a restore from the back/forward cache, this page's recorder continues, so its saved copy is discarded.
      pageshow: ({ persisted }) => persisted && recordingSlot.take(),
    }),
  )
  return stop
}
