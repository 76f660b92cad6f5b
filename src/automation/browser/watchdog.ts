import type { Page } from 'puppeteer-core'

/** Rejects calls to a tab that will never answer, and gives the reason. */
export class Watchdog {
  readonly #timeout: number
  readonly #waiting = new Set<(failure: Error) => void>()
  #failure: Error | undefined

  constructor(page: Page, timeout: number) {
    this.#timeout = timeout
    page.once('error', () =>
      this.fail(
        'The tab crashed. That is most often for lack of memory: give Chrome more, or run fewer steps at a time.',
      ),
    )
    page.once('close', () => this.fail('The tab was closed before the run had ended.'))
  }

  /** Rejects all guarded work, now and later. The first reason is kept. */
  fail(reason: string): void {
    this.#failure ??= new Error(reason)
    for (const reject of this.#waiting) reject(this.#failure)
  }

  /** Settles as `work` does, unless the tab fails or the time is up first. */
  guard<Result>(work: Promise<Result>, timeout = this.#timeout): Promise<Result> {
    return new Promise((resolve, reject) => {
      const hung = `The page did not answer within ${timeout / 1000} s. Look for an endless loop, or raise --timeout.`
      const timer = setTimeout(() => this.fail(hung), timeout)
      const ending =
        <Value>(settle: (value: Value) => void) =>
        (value: Value) => {
          clearTimeout(timer)
          this.#waiting.delete(fail)
          settle(value)
        }
      const fail = ending<unknown>(reject)
      this.#waiting.add(fail)
      // Reject a little later, because a protocol error can arrive just before the event that explains it.
      work.then(ending(resolve), (error: unknown) => setImmediate(fail, error))
      if (this.#failure) fail(this.#failure)
    })
  }
}
