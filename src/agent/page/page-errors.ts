import { listen } from './listen.ts'

/** An error as text. The error itself is not kept, as it holds the receivers on its stack. */
export function describeError(error: unknown): string {
  try {
    return error instanceof Error ? `${error.name}: ${error.message}` : String(error)
  } catch {
    return 'An error that cannot be printed'
  }
}

/** Tells of uncaught errors and unhandled rejections in the page. Returns its own undo. */
export function watchPageErrors(tell: (message: string) => void): () => void {
  if (typeof document === 'undefined') return () => {}
  return listen(globalThis, {
    // The browser's note that layout took two frames is no fault.
    error: ({ message, error }) => message?.startsWith('ResizeObserver loop') || tell(describeError(error ?? message)),
    // A request that ends with its screen's signal is working as meant.
    unhandledrejection: ({ reason }) =>
      (reason as Error | undefined)?.name === 'AbortError' || tell(describeError(reason)),
  })
}
