// The native functions are saved at load time, so that neither a test's fake timers nor a replay's timer patches see
// calls to them.
const {
  setTimeout: nativeSetTimeout,
  setImmediate: nativeSetImmediate,
  requestAnimationFrame: nativeRequestFrame,
  requestIdleCallback: nativeRequestIdle,
} = globalThis
export const now = performance.now.bind(performance)

/** The current time in milliseconds since 1970, by the same clock as the times in trails. */
export const epochTime = () => performance.timeOrigin + performance.now()

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => nativeSetTimeout(resolve, milliseconds))
}

/** Resolves in a later task, without the delay that browsers add to timers, most of all in a hidden tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (nativeSetImmediate) return void nativeSetImmediate(resolve)
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => {
      port1.close()
      resolve()
    }
    port2.postMessage(0)
  })
}

/** Resolves once the page has had a chance to render. If there is no visible page, resolves in the next task. */
export async function nextFrame(): Promise<void> {
  if (typeof document !== 'undefined' && !document.hidden) {
    await Promise.race([new Promise((resolve) => (nativeRequestFrame ?? requestAnimationFrame)(resolve)), pause(100)])
  }
  await nextTask()
}

/**
 * Runs optional work, which only saves time later, in an idle callback. Skips the work where there are no idle
 * callbacks.
 */
export function whenIdle(work: () => void): void {
  nativeRequestIdle?.(work)
}
