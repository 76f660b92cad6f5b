import { listen } from './listen.ts'

/** Returns an error as text. The error object is not kept, since it retains the `this` of each call on its stack. */
export function describeError(error: unknown): string {
  try {
    return error instanceof Error ? `${error.name}: ${error.message}` : String(error)
  } catch {
    return 'An error that cannot be printed'
  }
}

/** Reports the page's uncaught errors and unhandled rejections. Returns a function that stops watching. */
export function watchPageErrors(tell: (message: string) => void): () => void {
  if (typeof document === 'undefined') return () => {}
  return listen(globalThis, {
    // The "ResizeObserver loop" message only says that layout took two frames, which is not a fault.
    error: ({ message, error }) => message?.startsWith('ResizeObserver loop') || tell(describeError(error ?? message)),
    // An `AbortError` is expected when a screen's signal cancels a request.
    unhandledrejection: ({ reason }) =>
      (reason as Error | undefined)?.name === 'AbortError' || tell(describeError(reason)),
  })
}
