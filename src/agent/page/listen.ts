import { safely } from './safely.ts'

type Events = WindowEventMap & NavigationEventMap & { visibilitychange: Event }
type Listeners = { [Type in keyof Events]?: (event: Events[Type]) => unknown }

/**
 * Adds listeners that never throw into the app. Does nothing if the target is missing, as in Node. Returns a function
 * that removes the listeners.
 */
export function listen(target: Partial<EventTarget> | undefined, listeners: Listeners, capture = false): () => void {
  const undos = Object.entries(listeners).map(([type, listener]) => {
    const hear = (event: Event) => safely(() => listener(event as never))
    target?.addEventListener?.(type, hear, { capture, passive: type === 'wheel' || type === 'touchmove' })
    return () => target?.removeEventListener?.(type, hear, capture)
  })
  return () => undos.forEach((undo) => undo())
}

/** Listens on the window in the capture phase, before the app can stop an event. */
export const listenToWindow = (listeners: Listeners) => listen(globalThis, listeners, true)
