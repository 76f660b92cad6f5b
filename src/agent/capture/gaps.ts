import { nextTask } from '../../bridge/clock.ts'
import { patch, undoAll } from '../../core/patch.ts'
import { isOfADevServer } from '../../network/policy.ts'
import { withoutQuery } from '../../network/request.ts'
import { listenToWindow } from '../listen.ts'
import { recordedUrl } from '../network/requests.ts'
import { sourceOf } from '../targets/elements.ts'

const bare = (url: unknown) => (URL.canParse(String(url), location.href) ? withoutQuery(recordedUrl(String(url))) : '')

/** The requests that the page made before anything could watch them. */
export const missedRequests = () =>
  (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
    .filter(({ initiatorType }) => initiatorType === 'fetch' || initiatorType === 'xmlhttprequest')
    .map(({ name }) => bare(name))

/** Tells, in words, of what the page or its user does that a recording cannot hold. Returns its own undo. */
export function watchGaps(mark: (gap: string) => void): () => void {
  const opening = (name: 'WebSocket' | 'EventSource' | 'Worker' | 'SharedWorker', describe: (url: string) => string) =>
    patch(globalThis, name as 'Worker', (make, ...args) => {
      if (!isOfADevServer({ url: String(args[0]), protocol: String(args[1] as unknown) })) mark(describe(bare(args[0])))
      return make(...args)
    })
  return undoAll(
    opening('WebSocket', (url) => `What came over the socket ${url}.`),
    opening('EventSource', (url) => `What came over the stream ${url}.`),
    opening('Worker', () => 'The requests of a worker, if it makes any.'),
    opening('SharedWorker', () => 'The requests of a worker, if it makes any.'),
    patch(window, 'open', (open, ...args) => (mark('What was done in another tab.'), open(...args))),
    listenToWindow({
      change(event) {
        const source = sourceOf(event)
        if (source instanceof HTMLInputElement && source.files?.length) mark('A file that was picked.')
      },
      drop: ({ dataTransfer }) => dataTransfer?.files.length && mark('A file that was dropped.'),
      paste: ({ clipboardData }) => clipboardData?.files.length && mark('A file that was pasted.'),
      click(event) {
        const source = sourceOf(event)
        if (source instanceof HTMLCanvasElement) mark('What was hit on a canvas. Only the place is kept.')
        else if (source?.closest('a[target=_blank]')) mark('What was done in another tab.')
      },
      async blur({ target }) {
        if (target !== window) return
        await nextTask()
        if (document.activeElement instanceof HTMLIFrameElement)
          mark(`What was done in the frame ${bare(document.activeElement.src)}.`)
      },
    }),
  )
}
