let sharedReason: Error | undefined

/** One `AbortError` serves every signal, as making it takes longer than the rest of a pop. */
export function abortReason(): Error {
  // Until its stack is read, an error holds the objects on that stack, a coordinator among them.
  if (!sharedReason) {
    sharedReason = AbortSignal.abort().reason as Error
    Reflect.get(sharedReason, 'stack')
  }
  return sharedReason!
}

/** An async `start` that its own signal cut short has not failed. */
export function unlessAborted(starting: Promise<unknown>): Promise<unknown> {
  return starting.catch((error: unknown) => {
    if (!sharedReason || error !== sharedReason) throw error
  })
}
