import { now } from '../../bridge/clock.ts'

/** On how many screens a timer must have been set, and must have fired to no effect. */
const LEAST_SCREENS = 3
/** What is put on the page within so many milliseconds of a timer is taken for its doing. */
const AFTERMATH = 40

interface Sightings {
  /** The screens on the way to which it was set. */
  screens: Set<string>
  /** Those that were reached without it, since it was first set. */
  without: Set<string>
  /** When it fired, of those times that have not been judged yet. */
  firedAt: number[]
  idle: number
  active: number
}

/**
 * Learns which timers belong to the app's frame and not to a screen, as a progress bar's do: those that are set on the way to
 * every screen, and that add nothing to the page. To wait for them would cost a second a visit.
 */
export class AmbientTimers {
  readonly #sightings = new Map<string, Sightings>()
  readonly #ambient = new Set<string>()
  #set = new Set<Sightings>()
  #addedAt: number[] = []

  /** Returns its own undo. */
  watch(): () => void {
    const observer = new MutationObserver(
      (records) => records.some(({ addedNodes }) => addedNodes.length) && this.sawEffect(),
    )
    observer.observe(document, { childList: true, subtree: true })
    return () => observer.disconnect()
  }

  /** Undefined for a timer that need not be waited for. Otherwise the function to call as it fires. */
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

  /** A step has settled on this screen. */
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
