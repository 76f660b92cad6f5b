import { patch, undoAll } from '../../core/patch.ts'
import { listenToWindow } from './listen.ts'

const PROMPTS = ['alert', 'confirm', 'prompt'] as const

const claimed = new WeakSet<Event>()
let lastInput = -Infinity

/** Starts tracking when the user last acted. Returns a function that stops tracking. */
export function trackUserInput(): () => void {
  const note = () => {
    lastInput = performance.now()
  }
  return listenToWindow({ pointerdown: note, keydown: note })
}

export function hasUserActedSince(time: number): boolean {
  return lastInput >= time
}

/**
 * Whether a command issued now counts as the user's. Only the first command during an input event does. Later commands,
 * such as those in the code after an `ask`, count as the app's. Without a page there are no events, so every command
 * counts as the user's, except during a replay.
 */
export function claimUserInput(isReplaying: boolean): boolean {
  if (typeof document === 'undefined') return !isReplaying
  // Deprecated, but nothing else tells a callee which event is being handled.
  const { event } = globalThis as { event?: Event }
  const isInput = event && (event instanceof UIEvent || /^(submit|change|input|cancel|close)$/.test(event.type))
  if (!isInput || claimed.has(event)) return false
  claimed.add(event)
  return true
}

/** Replaces `alert`, `confirm` and `prompt` with `stand`, until the returned function is called. */
export function replacePrompts(
  stand: (name: (typeof PROMPTS)[number], show: () => unknown, args: unknown[]) => unknown,
): () => void {
  const scope = globalThis as unknown as Record<(typeof PROMPTS)[number], (...args: unknown[]) => unknown>
  return undoAll(
    ...PROMPTS.map((name) => patch(scope, name, (show, ...args) => stand(name, () => show(...args), args))),
  )
}

/** Runs `work`, and tells whether it showed one of the browser's own prompts. */
export function withPromptsWatched<T>(work: () => T): { result: T; prompted: boolean } {
  let prompted = false
  const undo = replacePrompts((_, show) => {
    prompted = true
    return show()
  })
  try {
    return { result: work(), prompted }
  } finally {
    undo()
  }
}
