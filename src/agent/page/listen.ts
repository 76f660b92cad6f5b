import { safely } from './safely.ts'

type Events = WindowEventMap & NavigationEventMap & { visibilitychange: Event }
type Listeners = { [Type in keyof Events]?: (event: Events[Type]) => unknown }

/** Adds listeners that never throw into the app, if there is such a target, as Node has none. Returns its own undo. */
export function listen(target: Partial<EventTarget> | undefined, listeners: Listeners, capture = false): () => void {
  const undos = Object.entries(listeners).map(([type, listener]) => {
    const hear = (event: Event) => safely(() => listener(event as never))
    target?.addEventListener?.(type, hear, { capture, passive: type === 'wheel' || type === 'touchmove' })
    return () => target?.removeEventListener?.(type, hear, capture)
  })
  return () => undos.forEach((undo) => undo())
}

/** Hears the window's events before the app can stop them. */
export const listenToWindow = (listeners: Listeners) => listen(globalThis, listeners, true)
