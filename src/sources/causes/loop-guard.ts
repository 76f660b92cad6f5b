import { nextTask, now } from '../../bridge/clock.ts'
import type { Trail } from '../../bridge/trail.ts'
import { pathIn } from '../shared/patterns.ts'

/**
 * The limits on navigations within one task: to the same URL, and in total. More than this means a loop that would
 * never let the page paint again.
 */
const [MAX_RETURNS_IN_TASK, MAX_HOPS_IN_TASK] = [40, 300]
/**
 * Chrome ignores history changes beyond this many in this many milliseconds, as they would flood the browser process.
 * Automation turns that protection off, and a loop then starves every other request to the browser.
 */
const [MAX_HOPS_IN_BURST, BURST] = [200, 10_000]

export const LOOP_STOPPED = 'Navscope stopped a redirect loop, which would have hung the page.'

/**
 * Recognises the redirect loops that hang a page: those that never end their task, and those that flood the browser.
 */
export class LoopGuard {
  #urlsInTask: string[] = []
  /** The times at which the app last changed its path by itself, since a user or a tool navigated. */
  #burst: number[] = []
  #path: string | undefined

  /** Counts a command. A change of only the query is not counted, since an app may store state there in each frame. */
  sawCommand(by: Trail['by'], url: string): void {
    const before = this.#path
    this.#path = pathIn(url)
    if (by !== 'app') this.#burst = []
    else if (this.#path !== before) this.#burst = [...this.#burst.slice(-MAX_HOPS_IN_BURST), now()]
  }

  /** Counts a hop to `url`. Returns true if the hop must be stopped. */
  wouldHang(url: string): boolean {
    if (this.#burst.length > MAX_HOPS_IN_BURST && now() - this.#burst[0]! < BURST) {
      // The burst ends only with this task, because StrictMode runs the effect that was stopped a second time.
      void nextTask().then(() => {
        this.#burst = []
      })
      return true
    }
    const urls = this.#urlsInTask
    if (urls.length > MAX_HOPS_IN_TASK) return true
    if (urls.push(url) === 1)
      void nextTask().then(() => {
        this.#urlsInTask = []
      })
    return urls.filter((other) => other === url).length > MAX_RETURNS_IN_TASK
  }
}
