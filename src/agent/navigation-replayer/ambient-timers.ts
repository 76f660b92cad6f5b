import { now } from '../../bridge/clock.ts'

/** A timer is ambient only after it has been set on this many screens, and has fired this often with no effect. */
const LEAST_SCREENS = 3
/** Content that is added within this many milliseconds after a timer fires counts as an effect of that timer. */
const AFTERMATH = 40

interface Sightings {
  /** The screens for which the timer was set during the navigation. */
  screens: Set<string>
  /** The screens that were reached without the timer, since it was first set. */
  without: Set<string>
  /** The times at which the timer fired that have not yet been counted as idle or active. */
  firedAt: number[]
  idle: number
  active: number
}

/**
 * Learns which timers are ambient: they belong to the app's shell and not to a screen, like a progress bar's timers.
 * Such a timer is set on the way to every screen and adds nothing to the page. Waiting for these timers would cost a
 * second per visit.
 */
export class AmbientTimers {
  readonly #sightings = new Map<string, Sightings>()
  readonly #ambient = new Set<string>()
  #set = new Set<Sightings>()
  #addedAt: number[] = []

  /** Watches for content that is added to the page. Returns a function that stops watching. */
  watch(): () => void {
    const observer = new MutationObserver(
      (records) => records.some(({ addedNodes }) => addedNodes.length) && this.sawEffect(),
    )
    observer.observe(document, { childList: true, subtree: true })
    return () => observer.disconnect()
  }

  /** Returns the function to call when the timer fires, or undefined if there is no need to wait for the timer. */
  sawSet(handler: object, delay: number): (() => void) | undefined {
    const key = `${delay} ${Function.prototype.toString.call(handler).slice(0, 200)}`
    if (this.#ambient.has(key)) return undefined
    if (!this.#sightings.has(key))
      this.#sightings.set(key, { screens: new Set(), without: new Set(), firedAt: [], idle: 0, active: 0 })
    const sightings = this.#sightings.get(key)!
    this.#set.add(sightings)
    return () => void sightings.firedAt.push(now())
  }

  sawEffect(): void {
    this.#addedAt.push(now())
  }

  /** Call this when a step has settled on the screen at `path`. */
  sawScreen(path: string): void {
    for (const [key, sightings] of this.#sightings) {
      for (const fired of sightings.firedAt.splice(0))
        sightings[this.#addedAt.some((added) => added >= fired && added < fired + AFTERMATH) ? 'active' : 'idle']++
      const { screens, without, idle, active } = sightings
      if (this.#set.has(sightings)) screens.add(path)
      else if (!screens.has(path)) without.add(path)
      const isEverywhere = screens.size >= LEAST_SCREENS * (1 + without.size)
      if (isEverywhere && idle >= LEAST_SCREENS + 2 * active) this.#ambient.add(key)
    }
    this.#set = new Set()
    this.#addedAt = []
  }
}
