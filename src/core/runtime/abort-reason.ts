let sharedReason: Error | undefined

/** Returns one `AbortError` that all signals share, because creating the error takes longer than the rest of a pop. */
export function abortReason(): Error {
  // Until its `stack` is read, an error keeps the objects on the call stack alive, and these include a coordinator.
  if (!sharedReason) {
    sharedReason = AbortSignal.abort().reason as Error
    Reflect.get(sharedReason, 'stack')
  }
  return sharedReason!
}

/** Ignores the rejection of an async `start` that was aborted by its own signal, because that is not a failure. */
export function unlessAborted(starting: Promise<unknown>): Promise<unknown> {
  return starting.catch((error: unknown) => {
    if (!sharedReason || error !== sharedReason) throw error
  })
}
