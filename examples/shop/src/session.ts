export interface Order {
  readonly number: number
  readonly total: number
  readonly street: string
}

/** All that the shop knows of a visitor, as plain JSON. */
export interface SessionState {
  /** Absent while signed out. */
  readonly email?: string
  readonly isUnlocked: boolean
  readonly cart: readonly { readonly id: string; readonly quantity: number }[]
  readonly orders: readonly Order[]
}

export const GUEST = 'guest@kiln.example'

export const SIGNED_OUT: SessionState = { isUnlocked: false, cart: [], orders: [] }

/** Only commands lead to a change here, so a replay makes the same changes. */
export class Session {
  #state = SIGNED_OUT
  readonly #listeners = new Set<() => void>()

  readonly read = () => this.#state

  readonly write = (state: SessionState) => {
    this.#state = state
    for (const listener of this.#listeners) listener()
  }

  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  update(part: Partial<SessionState>): void {
    this.write({ ...this.#state, ...part })
  }
}
