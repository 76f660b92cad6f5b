import { patch, undoAll } from '../../core/patch.ts'
import { tracesOf } from '../../recording/format.ts'
import { PAGE } from '../../recording/whole/actions.ts'
import { watchConsole } from '../console-errors.ts'
import { listen, listenToWindow } from '../listen.ts'
import type { Sent } from '../network/requests.ts'
import { watchPageErrors } from '../page-errors.ts'
import { sourceOf } from '../targets/elements.ts'
import { browserNavigation } from '../traversals.ts'
import { replacePrompts } from '../user-input.ts'
import { framesFrom } from '../windows.ts'
import { ActionLog } from './action-log.ts'
import { watchAnswers } from './answers.ts'
import { watchBrowser } from './browser-steps.ts'
import type { Capture } from './capture.ts'
import { watchConnections } from './connections.ts'
import { watchFiles } from './files.ts'
import { missedRequests, watchGaps } from './gaps.ts'
import { KeyboardRecorder } from './keyboard.ts'
import { watchOtherInput } from './other-input.ts'
import { PointerRecorder } from './pointer.ts'
import { watchPointing } from './pointing.ts'
import { Preparations } from './preparations.ts'
import { learnFromPage } from './secret-fields.ts'

/** In milliseconds. A shorter timer on a hover only smooths it, as a router's does before it prefetches. */
const HOVER_TIMER = 100

function watchInput(log: ActionLog) {
  const isOwnDrag = () => pointer.isDragging
  const unwatchOther = watchOtherInput(log, isOwnDrag)
  const [pointer, keyboard] = [new PointerRecorder(log), new KeyboardRecorder(log)]
  const stop = undoAll(
    unwatchOther,
    log.names.stop,
    pointer.stop,
    keyboard.stop,
    watchFiles(log, isOwnDrag),
    // One that no click or key explains, as from a phone's keyboard.
    listenToWindow({ submit: (event) => !log.isAftermath() && log.add('submit', sourceOf(event)!) }),
  )
  return { stop, finishSecret: () => keyboard.secrets.finish() }
}

/** What only the page itself has: a size, a history, and the focus of the tab. */
function watchPage(capture: Capture): () => void {
  let known = `${innerWidth} ${innerHeight}`
  let hasLeft = false
  function onResize(): void {
    const [size, before] = [{ width: innerWidth, height: innerHeight }, known]
    known = `${innerWidth} ${innerHeight}`
    if (known === before || !innerWidth || !innerHeight) return
    const { last } = capture
    if (last.kind === 'step' && last.value?.type === 'resize') capture.journal.change(last, { size })
    else capture.add({ type: 'resize', target: PAGE, size })
  }
  return undoAll(
    listen(globalThis, {
      resize: onResize,
      blur: () => (hasLeft = !(document.activeElement instanceof HTMLIFrameElement)),
      focus: () => hasLeft && !tracesOf(capture.last.value).returnsTo && capture.trace({ returnsTo: 'window' }),
      visibilitychange: () => !document.hidden && capture.trace({ returnsTo: 'tab' }),
      DOMContentLoaded: () => capture.trace({ loadTime: capture.now() }),
    }),
    listen(browserNavigation(), { currententrychange: () => capture.sawAddress() }),
    watchBrowser({ onMove: (step) => capture.add(step), onLoad: (url, isPost) => capture.sawLoad(url, isPost) }),
  )
}

function watchInnerWindow(capture: Capture): () => void {
  const onLoad = (url: URL, isPost: boolean) =>
    (isPost || url.origin !== origin) &&
    capture.note('gaps', `The page ${url.origin}${url.pathname} in a frame or a popup.`)
  return watchBrowser({ onMove() {}, onLoad })
}

/** Records what is done and asked in this window. Each window runs a copy of this code, as each has classes of its own. */
export function watchWindow(capture: Capture): void {
  const unwatchPointing = watchPointing(capture, () => log)
  const preparations = new Preparations()
  const log = new ActionLog(capture, preparations, () => {
    const [frames, popup] = [framesFrom(capture.windows.page), capture.windows.numberOfPopup(top)]
    return { ...(popup && { popup }), ...(frames.length > 0 && { frames }) }
  })
  const input = watchInput(log)
  function begin(sent: Sent) {
    learnFromPage(capture.redactor)
    preparations.sawRequest()
    preparations.sawReaction(0)
    return capture.beginExchange(sent)
  }
  function onError(message: string): void {
    log.prepare(preparations.takeForError())
    capture.sawError(message)
  }
  for (const url of missedRequests())
    capture.note('gaps', `A request for ${url}, which was made before the recorder had started.`)
  const stop = undoAll(
    unwatchPointing,
    () => preparations.stop(),
    capture.pictures.watch(globalThis),
    capture.random.install(globalThis),
    patch(window, 'setTimeout', (set, handler, delay, ...args) => {
      if (Number(delay) >= HOVER_TIMER) preparations.sawReaction(Number(delay))
      return set(handler, delay, ...args)
    }),
    watchAnswers(begin),
    watchConnections(begin),
    watchGaps(capture),
    watchPageErrors(onError),
    watchConsole((text) => capture.note('consoleErrors', text), onError),
    replacePrompts((name, show, [message]) => capture.notePrompt(name, show(), String(message))),
    window === capture.windows.page ? watchPage(capture) : watchInnerWindow(capture),
    input.stop,
    input.finishSecret,
    // An editor in a frame writes its document, which takes all listeners away.
    patch(Document.prototype, 'close', (close) => {
      close()
      if (window !== capture.windows.page) watchWindow(capture)
    }),
  )
  capture.windows.join(window, { classOfItsPage: Document, preparations, finishSecret: input.finishSecret, stop })
}
