const PATIENCE = 60_000

type Failure = { isException?: boolean; value?: string; code?: string; details?: string[] }

/**
 * Runs Navscope's own code in the inspected page, or in one of its frames. Never pass it text that came from the page.
 */
export function evaluate(expression: string, frameURL?: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('DevTools did not answer. Close it, and open it again.')), PATIENCE)
    chrome.devtools.inspectedWindow.eval(expression, { frameURL }, (result: unknown, failure?: Failure) => {
      clearTimeout(timer)
      if (!failure) return resolve(result)
      const why = failure.isException ? failure.value : [failure.code, ...(failure.details ?? [])].join(' ')
      reject(new Error(`DevTools could not run code in this page: ${why}`))
    })
  })
}
