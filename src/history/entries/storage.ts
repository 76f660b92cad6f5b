/**
 * A storage area is passed by name and accessed only inside a `try`, because the access itself throws if the browser
 * forbids storage.
 */
type Area = 'sessionStorage' | 'localStorage'

/**
 * Returns the stored JSON value if it passes `check`. If the value is absent or malformed, or storage is forbidden,
 * returns undefined, as in a new browser tab.
 */
export function readStored<Value>(area: Area, name: string, check: (stored: Value) => unknown): Value | undefined {
  try {
    const stored = JSON.parse(window[area].getItem(`navscope:${name}`)!) as Value
    return check(stored) ? stored : undefined
  } catch {
    return undefined
  }
}

export function store(area: Area, name: string, json: string): void {
  try {
    window[area].setItem(`navscope:${name}`, json)
  } catch {
    // Storage is full or forbidden. Each entry can still be restored from `history.state`.
  }
}
