import { readBaseline, type BaselineEntry } from '../leaks/report/baseline.ts'

/** How a test looks for leaks. */
export interface LeakOptions {
  /**
   * How long, in milliseconds, a timeout or a request may hold a finished screen. Only a test with such a survivor
   * waits. The default is 1,000 in Node and 5,000 in a browser.
   */
  readonly grace?: number
  /** A baseline file, as `navscope leaks` writes it. The leaks that it accepts are left out. */
  readonly baseline?: string
}

/** Checks the options, which may come from plain JavaScript, and reads the baseline. */
export function readLeakOptions({ grace, baseline }: LeakOptions): { grace?: number; baseline: BaselineEntry[] } {
  if (grace !== undefined && !(Number.isFinite(grace) && grace >= 0)) {
    throw new TypeError(`The grace period must be a number of milliseconds, from 0, but it is ${String(grace)}.`)
  }
  return { grace, baseline: baseline === undefined ? [] : readBaseline(baseline) }
}
