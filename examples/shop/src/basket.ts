import { findProduct, type Product } from './products.ts'
import type { Order, Session, SessionState } from './session.ts'

export interface Line {
  readonly product: Product
  readonly quantity: number
}

export function linesOf({ cart }: SessionState): Line[] {
  return cart.flatMap(({ id, quantity }) => {
    const product = findProduct(id)
    return product ? [{ product, quantity }] : []
  })
}

export const totalOf = (lines: readonly Line[]) =>
  lines.reduce((sum, { product, quantity }) => sum + product.price * quantity, 0)

/** What a signed-in visitor can do with the cart. */
export class Basket {
  readonly #session: Session

  constructor(session: Session) {
    this.#session = session
  }

  add(id: string, count: number): void {
    const { cart } = this.#session.read()
    const all = cart.some((line) => line.id === id) ? cart : [...cart, { id, quantity: 0 }]
    this.#session.update({
      cart: all
        .map((line) => (line.id === id ? { id, quantity: line.quantity + count } : line))
        .filter((line) => line.quantity > 0),
    })
  }

  order(street: string): Order {
    const state = this.#session.read()
    const order = { number: 1001 + state.orders.length, total: totalOf(linesOf(state)), street }
    this.#session.update({ cart: [], orders: [order, ...state.orders] })
    return order
  }
}
