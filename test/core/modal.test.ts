import { describe, expect, test } from 'vitest'
import { address, app, catalog, checkout, confirm, login, orders, payment, pickAddress } from './app.ts'
import { product, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

function threeDeep() {
  const observed = signedIn()
  observed.nav.present(checkout)
  observed.nav.present(pickAddress)
  observed.nav.present(confirm)
  observed.take()
  return observed
}

describe('presenting', () => {
  test.each(['sheet', 'fullScreen', 'popover', 'alert', 'confirm', 'drawer'])('takes any route, as a %s', (as) => {
    const { nav } = signedIn()
    nav.present(product({ id: '1' }), { as })
    expect(treeOf(nav, shop)).toBe(`shop[catalog+${as}(product:1)]`)
    expect(nav.find(product)).toMatchObject({ opened: 'modal', node: { as } })
  })

  test('uses the kind that the route declares, or else a sheet', () => {
    const { nav } = signedIn()
    nav.present(confirm)
    nav.present(orders)
    expect(treeOf(nav, shop)).toBe('shop[catalog+confirm(confirm+sheet(orders))]')
  })

  test('a flow can have screens already pushed, and a screen cannot', () => {
    const { nav } = signedIn()
    nav.present(checkout, { pushed: [payment] })
    expect(treeOf(nav, shop)).toBe('shop[catalog+sheet(checkout[address payment])]')
    expect(nav.present(orders, { pushed: [payment] }).reason).toBe(
      'Cannot present "orders": it is not a stack, so nothing can be pushed in it.',
    )
  })

  test('from under a modal goes on top of it', () => {
    const { nav } = signedIn()
    nav.present(checkout)
    nav.find(catalog).present(confirm)
    expect(treeOf(nav, shop)).toBe('shop[catalog+sheet(checkout[address+confirm(confirm)])]')
  })

  test('twice is a double tap, unless it is meant', () => {
    const { nav } = signedIn()
    nav.present(pickAddress)
    expect(nav.find(catalog).present(pickAddress).code).toBe('repeat')
    nav.present(pickAddress, { repeat: true })
    expect(treeOf(nav, shop)).toBe('shop[catalog+sheet(pickAddress+sheet(pickAddress))]')
  })

  test('is what open does for a route that declares it, and it pushes any other', () => {
    const { nav } = signedIn()
    nav.open(orders)
    nav.open(pickAddress)
    expect(treeOf(nav, shop)).toBe('shop[catalog orders+sheet(pickAddress)]')
  })
})

describe('dismissing', () => {
  test('from the navigator takes the top modal', () => {
    const { nav } = threeDeep()
    nav.dismiss()
    expect(treeOf(nav, shop)).toBe('shop[catalog+sheet(checkout[address+sheet(pickAddress)])]')
  })

  test('from a coordinator takes its own modal and those above', () => {
    const { nav, take } = threeDeep()
    nav.find(pickAddress).dismiss()
    expect(treeOf(nav, shop)).toBe('shop[catalog+sheet(checkout[address])]')
    expect(take()).toEqual(['finished confirm', 'finished pickAddress'])
  })

  test('from the presenter takes what it presented, however many are stacked on that', () => {
    const { nav } = threeDeep()
    nav.find(catalog).dismiss()
    expect(treeOf(nav, shop)).toBe('shop[catalog]')
  })

  test('with top takes only the top one, whoever asks', () => {
    const { nav, take } = threeDeep()
    nav.find(address).dismiss({ top: true })
    expect(take()).toEqual(['finished confirm'])
  })

  test('back to a route leaves the modals under it', () => {
    const { nav } = threeDeep()
    nav.dismissTo(address)
    expect(treeOf(nav, shop)).toBe('shop[catalog+sheet(checkout[address])]')
    expect(nav.dismissTo(address)).toEqual({ status: 'applied', reason: 'No modal was over "address".' })
    expect(nav.dismissTo(login).reason).toBe('Cannot dismiss "login": it is not on screen. Use popTo or navigate.')
  })

  test('all takes the modals of screens and of containers', () => {
    const { nav } = threeDeep()
    nav.find(app).present(orders)
    nav.dismissAll()
    expect(treeOf(nav)).toBe('app[main[*shop[catalog] -account -mail]]')
    expect(nav.dismissAll()).toEqual({ status: 'applied', reason: 'No modal was open.' })
  })

  test('is rejected with no modal', () => {
    expect(signedIn().nav.dismiss().reason).toBe('Cannot dismiss: there is no modal at or above app/main/shop/catalog.')
  })
})

test('back pops or dismisses, whichever fits, until there is nothing left', () => {
  const { nav, take } = signedIn()
  nav.push(orders)
  nav.present(checkout, { pushed: [payment] })
  take()
  const steps = []
  while (nav.canGoBack()) steps.push(nav.back().status, ...take())
  expect(steps.join(', ')).toBe(
    'applied, finished payment, applied, finished address, finished checkout, applied, finished orders',
  )
  expect(nav.back().reason).toBe('Cannot back: there is nothing to pop or dismiss at app/main/shop/catalog.')
})
