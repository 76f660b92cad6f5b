import { nextTask } from '../../bridge/clock.ts'
import { patch, undoAll } from '../../core/patch.ts'
import { isOfTheBuild } from '../../network/policy.ts'
import { withoutQuery } from '../../network/request.ts'
import { listenToWindow } from '../page/listen.ts'
import { recordedUrl } from '../network/requests.ts'
import { sourceOf } from '../targets/elements.ts'
import { OTHER_TAB } from './watched-windows.ts'
import type { WholeRecorder } from './whole-recorder.ts'

const bare = (url: unknown) => (URL.canParse(String(url), location.href) ? withoutQuery(recordedUrl(String(url))) : '')

/** The browser functions that give the page data which a recording cannot hold. */
const SOURCES: [owner: string | undefined, names: string[], gap: string][] = [
  ['Clipboard', ['read', 'readText'], 'What the app read from the clipboard.'],
  ['Geolocation', ['getCurrentPosition', 'watchPosition'], "The user's location."],
  ['MediaDevices', ['getUserMedia', 'getDisplayMedia'], 'What came from a camera, a microphone or a screen.'],
  ['CredentialsContainer', ['get', 'create'], 'A passkey, or a stored credential.'],
  [undefined, ['showDirectoryPicker', 'showSaveFilePicker'], 'A folder that was picked, or a file that was saved.'],
  [
    undefined,
    ['RTCPeerConnection', 'WebTransport', 'WebSocketStream'],
    'What came over a connection of another kind than a WebSocket.',
  ],
]

/** The requests that the page made before anything could watch them. */
export const missedRequests = () =>
  (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
    .filter(({ initiatorType }) => initiatorType === 'fetch' || initiatorType === 'xmlhttprequest')
    .filter(({ name }) => !isOfTheBuild({ method: 'GET', url: recordedUrl(name) }))
    .map(({ name }) => bare(name))

/**
 * Notes a gap for each thing that the page or the user does which a recording cannot hold. Returns a function that
 * stops watching.
 */
export function watchGaps(recorder: WholeRecorder): () => void {
  const mark = (gap: string) => recorder.note('gaps', gap)
  type Functions = Record<string, (...args: unknown[]) => unknown>
  const scope = globalThis as unknown as Functions
  return undoAll(
    ...SOURCES.flatMap(([owner, names, gap]) =>
      names.map((name) =>
        patch(owner ? (scope[owner]?.prototype as Functions) : scope, name, (call, ...args) => {
          mark(gap)
          return call(...args)
        }),
      ),
    ),
    patch(window, 'open', (open, url, target, features) => {
      const popup = open(url, target, features)
      if (!/^_(self|top|parent)$/.test(target ?? '')) recorder.windows.sawPopup(popup)
      return popup
    }),
    listenToWindow({
      click: (event) => sourceOf(event)?.closest('a[target=_blank]:not([download])') && mark(OTHER_TAB),
      offline: () => mark('That the browser went offline.'),
      touchstart: ({ touches }) => touches.length > 1 && mark('A gesture with several fingers.'),
      async blur({ target }) {
        if (target !== window) return
        await nextTask()
        const frame = document.activeElement
        if (frame instanceof HTMLIFrameElement && !recorder.windows.has(frame.contentWindow))
          mark(`What was done in the frame ${bare(frame.src)}.`)
      },
    }),
  )
}
