import { parseJson } from '../../core/values/values.ts'

/** One value that outlives a reload of its tab. It is in storage only between the two pages, to spare the app's quota. */
export interface TabSlot {
  /** Reads it and removes it. */
  take(): unknown
  /** False if it could not be kept. */
  leave(value: unknown): boolean
}

/** Whether the next page is known to be of this origin, and so will take what is left for it. */
let staysInOrigin = false
globalThis.addEventListener?.('pageswap', ({ activation }) => {
  staysInOrigin = !!activation
})

/** Undefined if storage is full or forbidden. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

/** Where session storage is full, the value waits in local storage, under the key of the history entry that is left. */
export function tabSlot(name: string): TabSlot & { isFilled(): boolean } {
  const key = `navscope:${name}`
  const spare = (entry: NavigationHistoryEntry | null | undefined) => `${key} ${entry?.key}`
  const fromLastPage = () => spare(globalThis.navigation?.activation?.from)
  const read = () => attempt(() => sessionStorage.getItem(key) ?? localStorage.getItem(fromLastPage()) ?? undefined)
  function take(): unknown {
    const text = read()
    attempt(() => {
      sessionStorage.removeItem(key)
      return localStorage.removeItem(fromLastPage())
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
