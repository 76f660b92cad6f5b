const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/**
 * Runs `cleanUp`, which must be synchronous, when this process exits or gets a signal to end. Returns a function that
 * cancels this.
 */
export function onProcessEnd(cleanUp: () => void): () => void {
  function onSignal(signal: NodeJS.Signals) {
    forget()
    cleanUp()
    // Listening to a signal disables its default action, which ends the process. So send the signal again.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal)
  }
  function forget() {
    process.off('exit', cleanUp)
    for (const signal of SIGNALS) process.off(signal, onSignal)
  }
  process.on('exit', cleanUp)
  for (const signal of SIGNALS) process.on(signal, onSignal)
  return forget
}
