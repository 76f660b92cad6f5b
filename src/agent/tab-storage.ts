/** One value that outlives a reload of its tab. It is in storage only between the two pages, to spare the app's quota. */
export interface TabSlot {
  /** Reads it and removes it. */
  take(): unknown
  /** False if there is no storage, or no room. */
  leave(value: unknown): boolean
}

export function tabSlot(name: string): TabSlot {
  const key = `navscope:${name}`
  return {
    take() {
      try {
        const text = sessionStorage.getItem(key)
        sessionStorage.removeItem(key)
        return JSON.parse(text ?? 'null') ?? undefined
      } catch {
        return undefined
      }
    },
    leave(value) {
      try {
        sessionStorage.setItem(key, JSON.stringify(value))
        return true
      } catch {
        return false
      }
    },
  }
}
