import { describe, expect, test } from 'vitest'
import { address, catalog, checkout, orders, payment, pickAddress, product, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

describe('ask', () => {
  test('resolves with what finish gives', async () => {
    const { nav } = signedIn()
    const answer = nav.find(catalog).ask(pickAddress())
    nav.find(pickAddress).finish({ street: 'Quay' })
    expect(await answer).toEqual({ street: 'Quay' })
    expect(treeOf(nav, shop)).toBe('shop[catalog]')
  })

  test('pushes a route that declares no modal', async () => {
    const { nav } = signedIn()
    const answer = nav.ask(orders)
    expect(treeOf(nav, shop)).toBe('shop[catalog orders]')
    nav.finish()
    expect(await answer).toBeUndefined()
  })

  test("gets a flow's result from its first screen, or from any screen through the flow", async () => {
    const { nav } = signedIn()
    const first = nav.ask(checkout)
    nav.find(address).finish(0)
    const second = nav.ask(checkout, { pushed: [payment] })
    nav.find(payment).ancestor(checkout).finish(2)
    expect([await first, await second]).toEqual([0, 2])
  })

  test('is answered by a command that names the flow', async () => {
    const { nav } = signedIn()
    const answer = nav.ask(checkout, { pushed: [payment] })
    nav.dispatch({ type: 'finish', route: 'checkout', result: 3 })
    expect(await answer).toBe(3)
  })

  test('is not answered by a result of the wrong shape', async () => {
    const { nav } = signedIn()
    const answer = nav.ask(pickAddress)
    expect(nav.finish({ street: 1 }).reason).toMatch(/^Cannot finish: wrong result for "pickAddress" \(street: /)
    nav.finish({ street: 'Quay' })
    expect(await answer).toEqual({ street: 'Quay' })
  })

  test('resolves with undefined when it is rejected, and leaves the first of a double tap waiting', async () => {
    const { nav } = signedIn()
    const first = nav.ask(pickAddress)
    expect(await nav.ask(pickAddress)).toBeUndefined()
    nav.finish({ street: 'Quay' })
    expect(await first).toEqual({ street: 'Quay' })
  })

  test('resolves with undefined when the asker finishes first', async () => {
    const { nav } = signedIn()
    const answer = nav.find(catalog).ask(orders)
    nav.setRoot(product({ id: '1' }))
    expect(await answer).toBeUndefined()
    expect(treeOf(nav, shop)).toBe('shop[product:1 orders]')
  })
})

test('finish is rejected where there is nowhere to return to', () => {
  expect(signedIn().nav.finish().reason).toBe('Cannot finish: "catalog" was not pushed or presented.')
})

describe('a value handed back', () => {
  test.each([
    ['popTo', (nav) => nav.push(orders), (nav) => nav.popTo(catalog, { value: 'tea' })],
    ['dismissTo', (nav) => nav.present(checkout), (nav) => nav.dismissTo(catalog, { value: 'tea' })],
    ['dismiss', (nav) => nav.present(checkout), (nav) => nav.dispatch({ type: 'dismiss', value: 'tea' })],
  ])('by %s arrives before the node is shown', (_, cover, goBack) => {
    const { nav } = signedIn()
    const log = []
    nav.find(catalog).onShown(() => log.push('shown'))
    nav.find(catalog).onReceive((value) => log.push(value))
    cover(nav)
    goBack(nav)
    expect(log).toEqual(['tea', 'shown'])
  })

  test('is checked first, and nothing is popped if it is wrong', () => {
    const { nav } = signedIn()
    nav.push(orders)
    nav.push(product({ id: '1' }))
    expect(nav.popTo(catalog, { value: 1 }).code).toBe('bad-params')
    expect(nav.popTo(orders, { value: 1 }).reason).toBe(
      'Cannot popTo "orders": "orders" takes no value. Declare `receives` on it.',
    )
    expect(treeOf(nav, shop)).toBe('shop[catalog orders product:1]')
  })
})
