import { decode } from '../../core/values/codec.ts'
import type { SavedTree } from '../../core/tree/saved-tree.ts'
import { isPlainObject } from '../../core/values/values.ts'
import { isEntry, isSwaps, VERSION, type Entry, type Swaps } from './entry.ts'
import type { SavedResume } from './resume.ts'
import type { SavedScroll } from '../page/scroll.ts'
import { readStored, store } from './storage.ts'

const MAX_RUNS = 10

type Run = readonly [id: number, entries: readonly (readonly [position: number, entry: Entry])[]]

/** The data in session storage. A page needs it because browsers expose the state of the current entry only. */
export interface Session {
  readonly swaps: Swaps
  /** The tree that was last on screen in this browser tab. */
  readonly tree?: SavedTree
  /** The runs of entries, newest first. */
  readonly runs: readonly Run[]
  /** A random id that identifies the browser tab in local storage. */
  readonly tabId?: number
  readonly resume?: SavedResume
  readonly places?: readonly SavedScroll[]
}

const isRun = ([, entries]: Run) => entries.every(([position, entry]) => Number.isInteger(position) && isEntry(entry))

const isPlace = ([, , positions]: SavedScroll) => Object.values(positions).every(Array.isArray)

export function readSession(name: string): Session {
  const isSound = ({ version, swaps, runs, places = [], resume }: Session & { version?: unknown }) =>
    version === VERSION &&
    isSwaps(swaps) &&
    runs.every(isRun) &&
    places.every(isPlace) &&
    (!resume || (Array.isArray(resume) && isPlainObject(decode(resume[1]))))
  return readStored('sessionStorage', name, isSound) ?? { swaps: {}, runs: [] }
}

export function writeSession(name: string, session: Omit<Session, 'runs'>, run: Run): void {
  const runs = [run, ...readSession(name).runs.filter(([id]) => id !== run[0])].slice(0, MAX_RUNS)
  store('sessionStorage', name, JSON.stringify({ version: VERSION, ...session, runs }))
}
