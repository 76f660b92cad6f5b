/** Each is named only inside a `try`, since a browser that forbids it throws at that. */
type Area = 'sessionStorage' | 'localStorage'

/** What `check` makes of the stored JSON. Absent, malformed or forbidden, it is the same as in a new browser tab. */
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
    // Full or forbidden. Each entry still restores itself from `history.state`.
  }
}
