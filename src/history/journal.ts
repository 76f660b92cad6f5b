import { isPlainObject } from '../core/values.ts'
import { here, withoutFragment } from './address-bar.ts'
import { readStamp, writeStamp, type Entry } from './entry.ts'
import type { Session } from './session.ts'

/** Between writes for params alone. It keeps typing under the strictest limit, Safari's 100 writes in 30 seconds. */
const REST_MS = 350
const RETRY_MS = 1000
/** `history.go` fails without a word, and a busy Firefox can take most of a second to succeed. */
const GIVE_UP_MS = 2000

/**
 * Our entries as they should be, and the work of making the browser's the same. The two can differ for a while,
 * because a traversal is asynchronous and a write can be refused.
 */
export class Journal {
  run = 0
  entries = new Map<number, Entry>()
  /** The position of the entry that the tree belongs to. */
  index = 0
  /** The position that the browser is at. */
  at = 0
  /** The traversal that we have asked for. One made for the user is followed like the user's own. */
  #going: { readonly goal: number; readonly isForUser: boolean } | undefined
  #giveUp: ReturnType<typeof setTimeout> | undefined
  #rest: ReturnType<typeof setTimeout> | undefined
  /** The browser as we last saw it. No event tells of another script's `pushState`. */
  #seen = { state: undefined as unknown, href: '', length: 0 }
  readonly #wake: () => void

  /** `wake` is called when it is time to `flush` again. */
  constructor(wake: () => void) {
    this.#wake = wake
  }

  get current(): Entry {
    return this.entries.get(this.index)!
  }

  get isBusy(): boolean {
    return !!this.#going || this.at !== this.index || this.current.written !== this.current.revision
  }

  /** Adds an entry after the current one. */
  add(entry: Entry): void {
    this.#dropAfter(this.index)
    this.entries.set(++this.index, entry)
  }

  /** Moves to `position`, and puts `entry` there. */
  put(position: number, entry: Entry): void {
    this.entries.set((this.index = position), { ...entry, written: this.entries.get(position)!.written })
    this.#dropUnpushedAfter(position)
  }

  forgetAhead(): void {
    this.#dropAfter(Math.max(this.at, this.index))
  }

  #dropAfter(position: number): void {
    for (const other of this.entries.keys()) if (other > position) this.entries.delete(other)
  }

  /** The first position of the unbroken row, from `index` on in the direction of `step`, whose next entry fails `test`. */
  reach(step: number, test: (entry: Entry) => boolean, from = this.index): number {
    for (let next; (next = this.entries.get(from + step)) && test(next);) from += step
    return from
  }

  /** Accounts for an entry that other code has pushed or replaced since we last looked. */
  noticeOthers(): void {
    const { state, href, length } = this.#seen
    const under = this.entries.get(this.at)
    if (!under || (history.state === state && here() === href)) return
    // Only a push changes the length. One that does not is missed, which errs towards going back too little.
    if (history.length !== length) {
      const unpushed = [...this.entries.values()].filter((entry) => entry.written === undefined)
      const { index } = this
      this.index = this.at++
      for (const entry of [under, ...unpushed]) this.add(entry)
      if (index < this.at - 1) this.index = index
    }
    // A state that is no object has no room for a stamp, and stays as it is while we only pass by.
    const hasRoom = isPlainObject(history.state ?? {})
    this.entries.set(this.at, { ...under, href: here(), written: hasRoom ? 0 : under.revision })
    this.#look()
  }

  /** The browser has moved. Tells whether that was only the traversal that `flush` asked for. */
  absorb(): boolean {
    const going = this.#going
    this.#going = undefined
    clearTimeout(this.#giveUp)
    if (!going || going.isForUser) return false
    const stamp = readStamp()
    if (stamp?.run !== this.run) {
      this.#restart(this.current)
      return true
    }
    // Stopping short means that there were entries we had not counted. Only the user can have gone past the goal.
    if ((going.goal - stamp.position) * (going.goal - this.at) < 0) return false
    const entry = this.entries.get((this.at = stamp.position))
    if (entry?.written !== undefined) this.entries.set(this.at, { ...entry, written: stamp.revision })
    this.#look()
    return true
  }

  /** Finds where the user has taken the browser, and tells whether it had a stamp. If not, it is taken to show `shown`. */
  locate(session: Session, shown: Entry): boolean {
    const stamp = readStamp()
    const href = here()
    if (stamp) {
      if (stamp.run !== this.run) {
        this.entries = new Map(session.runs.find(([id]) => id === stamp.run)?.[1])
        this.run = stamp.run
        this.index = stamp.position
      }
      const known = this.entries.get((this.at = stamp.position))
      const isNewer = known?.tree && known.written === stamp.revision && this.#isSameHref(stamp.href, href)
      if (!isNewer) this.entries.set(this.at, { ...stamp, href, written: stamp.revision })
    } else {
      const seen = this.#seen
      const isPushed = history.length !== seen.length
      const isFragment = history.state === null && withoutFragment(href) === withoutFragment(seen.href)
      if (this.run && (isPushed || isFragment)) {
        this.forgetAhead()
        if (isPushed) this.at++
        this.entries.set(this.at, { ...shown, href, written: 0 })
      } else this.#restart({ ...shown, href })
    }
    this.#look()
    return !!stamp
  }

  /** The tree now belongs to the browser's entry at `position`, so what was still to be pushed never will be. */
  settleAt(position: number): void {
    this.#dropUnpushedAfter(-1)
    this.index = this.entries.has(position) ? position : this.at
  }

  go(goal: number, isForUser: boolean): void {
    this.#going = { goal, isForUser }
    clearTimeout(this.#giveUp)
    this.#giveUp = setTimeout(() => {
      this.#going = undefined
      this.#restart(this.current)
      this.#wake()
    }, GIVE_UP_MS)
    history.go(goal - this.at)
  }

  /** Takes the browser as far towards the journal as it can go now. With `mayWait`, writes are spaced out. */
  flush(mayWait: boolean): void {
    if (this.#going || (mayWait && this.#rest && this.at === this.index)) return
    this.noticeOthers()
    // The last of the entries up to the current one that the browser has.
    let goal = this.index
    while (this.entries.get(goal)?.written === undefined && this.entries.has(goal - 1)) goal--
    const entry = this.entries.get(this.at)
    if (entry?.written !== undefined && entry.written !== entry.revision) {
      if (!this.#write(this.at)) return
      if (mayWait) this.#restFor(REST_MS)
    }
    if (goal !== this.at) return this.go(goal, false)
    while (this.at < this.index && this.#write(this.at + 1)) {
      // Browsers forget the oldest entries, past 50 or 100.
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
    this.entries.set((this.at = position), { ...entry, written: entry.revision })
    this.#look()
    return true
  }

  #restFor(ms: number): void {
    clearTimeout(this.#rest)
    this.#rest = setTimeout(() => {
      this.#rest = undefined
      this.#wake()
    }, ms)
  }

  /** Begins a new run at the browser's entry. Ids grow, so that they also order the runs. */
  #restart(entry: Entry): void {
    this.run = Math.max(Date.now(), this.run + 1)
    this.index = this.at = 0
    this.entries = new Map([[0, { ...entry, written: 0 }]])
    this.#look()
  }

  #dropUnpushedAfter(position: number): void {
    for (const [other, { written }] of this.entries) {
      if (other > position && written === undefined) this.entries.delete(other)
    }
  }

  /** The browser escapes some characters that we do not. */
  #isSameHref(ours: string, href: string): boolean {
    return new URL(ours, location.href).href === new URL(href, location.href).href
  }

  #look(): void {
    this.#seen = { state: history.state, href: here(), length: history.length }
  }
}
