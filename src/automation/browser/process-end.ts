const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Runs `cleanUp`, which must be synchronous, when this process exits or is told to. Returns its own undo. */
export function onProcessEnd(cleanUp: () => void): () => void {
  function onSignal(signal: NodeJS.Signals) {
    forget()
    cleanUp()
    // A listener takes away the signal's default, which is to end the process.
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
