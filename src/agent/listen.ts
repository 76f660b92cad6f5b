import { safely } from './safely.ts'

/** Hears the window's events before the app can stop them, and never throws into it. Returns its own undo. */
export function listenToWindow(listeners: {
  [Type in keyof WindowEventMap]?: (event: WindowEventMap[Type]) => unknown
}): () => void {
  const ended = new AbortController()
  for (const [type, listener] of Object.entries(listeners))
    addEventListener(type, (event) => safely(() => listener(event as never)), {
      capture: true,
      passive: type === 'wheel' || type === 'touchmove',
      signal: ended.signal,
    })
  return () => ended.abort()
}
