import { patch, undoAll } from '../../core/patch.ts'
import { tracesOf } from '../../recording/format.ts'
import { PAGE } from '../../recording/whole/actions.ts'
import { watchConsole } from '../page/console-errors.ts'
import { listen, listenToWindow } from '../page/listen.ts'
import type { Sent } from '../network/requests.ts'
import { watchPageErrors } from '../page/page-errors.ts'
import { sourceOf } from '../targets/elements.ts'
import { keepSearchResults } from '../targets/page-queries.ts'
import { browserNavigation } from '../page/traversals.ts'
import { replacePrompts } from '../page/user-input.ts'
import { framesFrom } from '../page/windows.ts'
import { ActionLog } from './input/action-log.ts'
import { watchAnswers } from './answers/watch-answers.ts'
import { watchBrowser } from '../page/browser-steps.ts'
import type { WholeRecorder } from './whole-recorder.ts'
import { watchConnections } from './answers/connections.ts'
import { watchFiles } from './input/files.ts'
import { missedRequests, watchGaps } from './gaps.ts'
import { KeyboardRecorder } from './input/keyboard.ts'
import { watchOtherInput } from './input/other-input.ts'
import { PointerRecorder } from './input/pointer.ts'
import { watchPointing } from './assertions/watch-pointing.ts'
import { Preparations } from './input/preparations.ts'
import { learnFromPage } from '../page/secret-fields.ts'

/** In milliseconds. A shorter timer on a hover is only a debounce, such as a router's delay before it prefetches. */
const HOVER_TIMER = 100

function watchInput(log: ActionLog) {
  const isOwnDrag = () => pointer.isDragging
  const unwatchOther = watchOtherInput(log, isOwnDrag)
  const [pointer, keyboard] = [new PointerRecorder(log), new KeyboardRecorder(log)]
  const stop = undoAll(
    unwatchOther,
    log.names.stop,
    keepSearchResults(),
    pointer.stop,
    keyboard.stop,
    watchFiles(log, isOwnDrag),
    // Record a submit that no click or key explains, such as a submit from a phone's keyboard.
    listenToWindow({ submit: (event) => !log.isAftermath() && log.add('submit', sourceOf(event)!) }),
  )
  return { stop, finishSecret: () => keyboard.secrets.finish() }
}

/** Watches what only the top page has: its size, its history, and the focus of the tab. */
function watchPage(recorder: WholeRecorder): () => void {
  let known = `${innerWidth} ${innerHeight}`
  let hasLeft = false
  function onResize(): void {
    const [size, before] = [{ width: innerWidth, height: innerHeight }, known]
    known = `${innerWidth} ${innerHeight}`
    if (known === before || !innerWidth || !innerHeight) return
    const { last } = recorder
    if (last.kind === 'step' && last.value?.type === 'resize') recorder.journal.change(last, { size })
    else recorder.add({ type: 'resize', target: PAGE, size })
  }
  return undoAll(
    listen(globalThis, {
      resize: onResize,
      blur: () => {
        hasLeft = !(document.activeElement instanceof HTMLIFrameElement)
      },
      focus: () => hasLeft && !tracesOf(recorder.last.value).returnsTo && recorder.trace({ returnsTo: 'window' }),
      visibilitychange: () => !document.hidden && recorder.trace({ returnsTo: 'tab' }),
      DOMContentLoaded: () => recorder.trace({ loadTime: recorder.now() }),
    }),
    listen(browserNavigation(), { currententrychange: () => recorder.sawAddress() }),
    watchBrowser({ onMove: (step) => recorder.add(step), onLoad: (url, isPost) => recorder.sawLoad(url, isPost) }),
  )
}

function watchInnerWindow(recorder: WholeRecorder): () => void {
  const onLoad = (url: URL, isPost: boolean) =>
    (isPost || url.origin !== origin) &&
    recorder.note('gaps', `The page ${url.origin}${url.pathname} in a frame or a popup.`)
  return watchBrowser({ onMove() {}, onLoad })
}

/**
 * Records the input and the requests in this window. Each window runs its own copy of this code, because each window
 * has its own DOM classes.
 */
export function watchWindow(recorder: WholeRecorder): void {
  const unwatchPointing = watchPointing(recorder, () => log)
  const preparations = new Preparations()
  const log = new ActionLog(recorder, preparations, () => {
    const [frames, popup] = [framesFrom(recorder.windows.page), recorder.windows.numberOfPopup(top)]
    return { ...(popup && { popup }), ...(frames.length > 0 && { frames }) }
  })
  const input = watchInput(log)
  function begin(sent: Sent) {
    learnFromPage(recorder.redactor)
    preparations.sawRequest()
    preparations.sawReaction(0)
    return recorder.beginExchange(sent)
  }
  function onError(message: string): void {
    log.prepare(preparations.takeForError())
    recorder.sawError(message)
  }
  for (const url of missedRequests())
    recorder.note('gaps', `A request for ${url}, which was made before the recorder had started.`)
  const stop = undoAll(
    unwatchPointing,
    () => preparations.stop(),
    recorder.pictures.watch(globalThis),
    recorder.random.install(globalThis),
    patch(window, 'setTimeout', (set, handler, delay, ...args) => {
      if (Number(delay) >= HOVER_TIMER) preparations.sawReaction(Number(delay))
      return set(handler, delay, ...args)
    }),
    watchAnswers(begin),
    watchConnections(begin),
    watchGaps(recorder),
    watchPageErrors(onError),
    watchConsole((text) => recorder.note('consoleErrors', text), onError),
    replacePrompts((name, show, [message]) => recorder.notePrompt(name, show(), String(message))),
    window === recorder.windows.page ? watchPage(recorder) : watchInnerWindow(recorder),
    input.stop,
    input.finishSecret,
    // An editor in a frame may rewrite its document with `document.write`, which removes all listeners.
    patch(Document.prototype, 'close', (close) => {
      close()
      if (window !== recorder.windows.page) watchWindow(recorder)
    }),
  )
  recorder.windows.join(window, { classOfItsPage: Document, preparations, finishSecret: input.finishSecret, stop })
}
