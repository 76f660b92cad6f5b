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
  const onError = (event: ErrorEvent) => {
    // The browser's note that layout took two frames, which is no fault.
    if (!event.message?.startsWith('ResizeObserver loop')) tell(describeError(event.error ?? event.message))
  }
  const onRejection = (event: PromiseRejectionEvent) => {
    // A request that ends with its screen's signal is working as meant.
    if ((event.reason as Partial<Error> | undefined)?.name !== 'AbortError') tell(describeError(event.reason))
  }
  addEventListener('error', onError)
  addEventListener('unhandledrejection', onRejection)
  return () => {
    removeEventListener('error', onError)
    removeEventListener('unhandledrejection', onRejection)
  }
}
