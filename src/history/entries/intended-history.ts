import { here, withoutFragment } from '../page/address-bar.ts'
import { readStamp, writeStamp, type Entry } from './entry.ts'
import type { Session } from './session.ts'
import { isPushedSince, sight } from './sighting.ts'
import { traverse } from '../page/traverse.ts'

/**
 * The minimum time between writes that change only params. It keeps the writes that typing causes under the strictest
 * browser limit, which is Safari's 100 writes in 30 seconds.
 */
const REST_MS = 350
const RETRY_MS = 1000
/** How long to wait for a traversal. `history.go` fails silently, and on a busy machine it can be slow to succeed. */
const GIVE_UP_MS = 2000

/** Compares two hrefs after parsing them, because the browser escapes some characters that Navscope does not. */
function isSameHref(ours: string, href: string): boolean {
  return new URL(`http://host/${ours.slice(1)}`).href === new URL(`http://host${href}`).href
}

/**
 * Holds the history entries as they should be, and updates the browser's history to match. The two can differ for a
 * while, because a traversal is asynchronous and the browser can refuse a write.
 */
export class IntendedHistory {
  run = 0
  entries = new Map<number, Entry>()
  /** The position of the entry that the tree belongs to. */
  index = 0
  /** The position that the browser is at. */
  at = 0
  /**
   * The traversal that is pending. If `isForUser` is set, its arrival is handled as if the user had pressed Back or
   * Forward.
   */
  going: { readonly goal: number; readonly isForUser: boolean } | undefined
  #giveUp: ReturnType<typeof setTimeout> | undefined
  #rest: ReturnType<typeof setTimeout> | undefined
  #seen = sight()
  readonly #wake: () => void

  /** `wake` is called when it is time to `flush` again. */
  constructor(wake: () => void) {
    this.#wake = wake
  }

  get current(): Entry {
    return this.entries.get(this.index)!
  }

  /** Adds an entry after the current one. */
  add(entry: Entry): void {
    this.#dropAfter(this.index)
    this.entries.set(++this.index, entry)
  }

  /** Moves to `position`, and puts `entry` there. */
  put(position: number, entry: Entry): void {
    this.index = position
    this.entries.set(position, { ...entry, written: this.entries.get(position)!.written })
    this.#dropUnpushedAfter(position)
  }

  forgetAhead(): void {
    this.#dropAfter(Math.max(this.at, this.index))
  }

  #dropAfter(position: number): void {
    for (const other of this.entries.keys()) if (other > position) this.entries.delete(other)
  }

  /**
   * Moves from `from` in the direction of `step` while the entries pass `test`, and returns the last position reached.
   */
  reach(step: number, test: (entry: Entry) => boolean, from = this.index): number {
    for (let next = this.entries.get(from + step); next && test(next); next = this.entries.get(from + step))
      from += step
    return from
  }

  /** Updates the intended if other code has pushed or replaced an entry since the last check. */
  noticeOthers(): void {
    const { state, href } = this.#seen
    const under = this.entries.get(this.at)
    if (!under || (history.state === state && here() === href)) return
    if (isPushedSince(this.#seen)) {
      const unpushed = [...this.entries.values()].filter((entry) => entry.written === undefined)
      const { index } = this
      this.index = this.at++
      for (const entry of [under, ...unpushed]) this.add(entry)
      if (index < this.at - 1) this.index = index
    }
    this.#adopt({ ...under, href: here() })
  }

  /** Call when the browser has moved. Returns true if the move was only the traversal that `flush` asked for. */
  absorb(): boolean {
    const going = this.going
    this.going = undefined
    clearTimeout(this.#giveUp)
    if (!going || going.isForUser) return false
    const stamp = readStamp()
    if (stamp?.run !== this.run) {
      this.#restart(this.current)
      return true
    }
    // If the browser stopped before the goal, there were uncounted entries. If it went past the goal, the user moved
    // it.
    if ((going.goal - stamp.position) * (going.goal - this.at) < 0) return false
    this.at = stamp.position
    const entry = this.entries.get(this.at)
    if (entry?.written !== undefined) this.entries.set(this.at, { ...entry, written: stamp.revision })
    this.#seen = sight()
    return true
  }

  /**
   * Finds the entry that the user has moved to, and returns whether it has a stamp. An entry with no stamp is assumed
   * to show `shown`.
   */
  locate(session: Session, shown: Entry): boolean {
    const stamp = readStamp()
    const href = here()
    if (stamp) {
      if (stamp.run !== this.run) {
        this.entries = new Map(session.runs.find(([id]) => id === stamp.run)?.[1])
        this.run = stamp.run
        this.index = stamp.position
      }
      this.at = stamp.position
      const known = this.entries.get(this.at)
      // The intended's entry can be newer than the stamp: a write may have been delayed, or lost to a reload that had
      // already begun.
      const isNewer =
        known?.tree && known.id === stamp.id && known.revision > stamp.revision && isSameHref(stamp.href, href)
      this.entries.set(this.at, { ...(isNewer ? known : { ...stamp, href }), written: stamp.revision })
    } else {
      const seen = this.#seen
      const isPushed = href !== seen.href && isPushedSince(seen)
      const isNear = isPushed || (seen.key && seen.key === sight().key)
      // Only a change of fragment both creates an entry and fires an event. Any other entry with no stamp could be
      // anywhere in the history, so a new run begins.
      if (this.run && isNear && history.state === null && withoutFragment(href) === withoutFragment(seen.href)) {
        if (isPushed) this.#dropAfter(this.at++)
        this.#adopt({ ...shown, href })
      } else this.#restart({ ...shown, href })
    }
    this.#seen = sight()
    return !!stamp
  }

  /**
   * Makes the browser's entry at `position` the tree's entry, and discards the entries that were still to be pushed.
   */
  settleAt(position: number): void {
    this.#dropUnpushedAfter(-1)
    this.index = this.entries.has(position) ? position : this.at
  }

  go(goal: number, isForUser: boolean): void {
    this.going = { goal, isForUser }
    clearTimeout(this.#giveUp)
    this.#giveUp = setTimeout(() => {
      this.going = undefined
      this.#restart(this.current)
      this.#wake()
    }, GIVE_UP_MS)
    traverse(goal - this.at)
  }

  /** Whether a write that changes only params must wait, because the previous write was too recent. */
  get isResting(): boolean {
    return !!this.#rest && this.at === this.index
  }

  /**
   * Updates the browser's history to match the intended, as far as is possible now. With `mayWait`, a rewrite of the
   * browser's entry starts a pause of `REST_MS`.
   */
  flush(mayWait: boolean): void {
    if (this.going) return
    this.noticeOthers()
    // Find the last entry, at or before the current entry, that has already been pushed to the browser.
    let goal = this.index
    while (this.entries.get(goal)?.written === undefined && this.entries.has(goal - 1)) goal--
    const entry = this.entries.get(this.at)
    if (entry?.written !== undefined && entry.written !== entry.revision) {
      if (!this.#write(this.at)) return
      if (mayWait) this.#restFor(REST_MS)
    }
    if (goal !== this.at) return this.go(goal, false)
    while (this.at < this.index && this.#write(this.at + 1)) {
      // Browsers drop the oldest entries when the history exceeds 50 or 100 entries.
      this.entries.delete(this.at - history.length)
    }
  }

  stop(): void {
    clearTimeout(this.#giveUp)
    clearTimeout(this.#rest)
  }

  #write(position: number): boolean {
    const entry = this.entries.get(position)!
    if (!writeStamp(position > this.at, { ...entry, run: this.run, position })) {
      this.#restFor(RETRY_MS)
      return false
    }
    this.at = position
    this.entries.set(position, { ...entry, written: entry.revision })
    this.#seen = sight()
    return true
  }

  #restFor(ms: number): void {
    clearTimeout(this.#rest)
    this.#rest = setTimeout(() => {
      this.#rest = undefined
      this.#wake()
    }, ms)
  }

  /** Begins a new run at the browser's current entry. Run ids increase, so they also give the order of the runs. */
  #restart(entry: Entry): void {
    this.run = Math.max(Date.now(), this.run + 1)
    this.index = 0
    this.at = 0
    this.entries.clear()
    this.#adopt(entry)
  }

  /** Records that the browser's current entry, which Navscope did not write, shows `entry`. */
  #adopt(entry: Entry): void {
    this.entries.set(this.at, { ...entry, id: Math.random(), written: 0 })
    this.#seen = sight()
  }

  #dropUnpushedAfter(position: number): void {
    for (const [other, { written }] of this.entries) {
      if (other > position && written === undefined) this.entries.delete(other)
    }
  }
}
