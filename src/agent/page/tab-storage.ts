import { parseJson } from '../../core/values/values.ts'

/**
 * Holds one value across a page load in a tab. The value is in storage only between the two pages, to save the app's
 * quota.
 */
export interface TabSlot {
  /** Reads the value and removes it. */
  take(): unknown
  /** Stores a value for the next page. Returns false if the value could not be stored. */
  leave(value: unknown): boolean
}

/** Whether the next page is known to have this origin, and so will read and remove what is stored for it. */
let staysInOrigin = false
globalThis.addEventListener?.('pageswap', ({ activation }) => {
  staysInOrigin = !!activation
})

/** Runs `work`. Returns undefined if it throws because storage is full or forbidden. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

/** If session storage is full, the slot uses local storage, under the key of the history entry that is being left. */
export function tabSlot(name: string): TabSlot & { isFilled(): boolean } {
  const key = `navscope:${name}`
  const spare = (entry: NavigationHistoryEntry | null | undefined) => `${key} ${entry?.key}`
  const fromLastPage = () => spare(globalThis.navigation?.activation?.from)
  const read = () => attempt(() => sessionStorage.getItem(key) ?? localStorage.getItem(fromLastPage()) ?? undefined)
  function take(): unknown {
    const text = read()
    attempt(() => {
      sessionStorage.removeItem(key)
      localStorage.removeItem(fromLastPage())
    })
    return parseJson(text)
  }
  function leave(value: unknown): boolean {
    const put = (storage: Storage, at: string) => {
      storage.setItem(at, JSON.stringify(value))
      return true
    }
    take()
    const putSpare = () => staysInOrigin && put(localStorage, spare(navigation.currentEntry))
    return !!(attempt(() => put(sessionStorage, key)) ?? attempt(putSpare))
  }
  return { take, leave, isFilled: () => read() !== undefined }
}
