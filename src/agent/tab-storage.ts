import { parseJson } from '../core/values.ts'

/** One value that outlives a reload of its tab. It is in storage only between the two pages, to spare the app's quota. */
export interface TabSlot {
  /** Reads it and removes it. */
  take(): unknown
  /** False if it could not be kept. */
  leave(value: unknown): boolean
}

/** Whether the next page is known to be of this origin. */
let staysInOrigin = false
globalThis.addEventListener?.('pageswap', ({ activation }) => (staysInOrigin = !!activation))

/** Where session storage is full, the value is a line of the window's name, which only a page of this origin may get. */
export function tabSlot(name: string): TabSlot & { isFilled(): boolean } {
  const key = `navscope:${name}`
  const mark = `\n${key}=`
  const inName = () => globalThis.window?.name?.split(mark)[1]?.split('\n')[0]
  function read(): string | undefined {
    try {
      return inName() ?? sessionStorage.getItem(key) ?? undefined
    } catch {
      return undefined
    }
  }
  function take(): unknown {
    const text = read()
    if (text === undefined) return undefined
    if (inName() === undefined) sessionStorage.removeItem(key)
    else window.name = window.name.replace(mark + text, '')
    return parseJson(text)
  }
  function leave(value: unknown): boolean {
    take()
    try {
      sessionStorage.setItem(key, JSON.stringify(value))
      return true
    } catch {
      if (staysInOrigin) window.name += mark + JSON.stringify(value)
      return staysInOrigin
    }
  }
  return { take, leave, isFilled: () => read() !== undefined }
}
