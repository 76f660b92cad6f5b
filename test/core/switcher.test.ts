import { screen, switcher } from 'navscope'
import { expect, test } from 'vitest'
import { account, app, checkout, login, main, observe, orders, product, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

test('switching finishes all of the old subtree, hidden tabs and modals too', () => {
  const { nav, take } = signedIn()
  nav.present(checkout)
  nav.selectTab(account)
  nav.find(app).present(orders)
  take()
  nav.switchTo(login)
  expect(treeOf(nav)).toBe('app[login]')
  expect(take()).toEqual([
    ...['orders', 'profile', 'account', 'address', 'checkout', 'catalog', 'shop', 'main'].map((r) => `finished ${r}`),
    'started login',
  ])
})

test('switching to what is showing keeps it', () => {
  const { nav } = signedIn()
  const before = nav.state
  expect(nav.switchTo(main)).toEqual({ status: 'applied', reason: '"main" was already showing.' })
  expect(nav.state).toBe(before)
})

test('the switcher that lists the route is chosen over a nearer one', () => {
  const [out, second] = [screen('out'), screen('second')]
  const inner = switcher('inner', { initial: screen('first'), routes: [second] })
  const { nav } = observe(switcher('outer', { initial: inner, routes: [out] }))
  nav.switchTo(second)
  expect(treeOf(nav)).toBe('outer[inner[second]]')
  nav.switchTo(out)
  expect(treeOf(nav)).toBe('outer[out]')
})

test('restart returns the switcher to its start', () => {
  const { nav } = signedIn()
  nav.present(checkout)
  nav.restart()
  expect(treeOf(nav)).toBe('app[login]')
})

test('restart of a named container gives it new children and leaves the rest', () => {
  const { nav, take } = signedIn()
  nav.push(product({ id: '1' }))
  take()
  nav.restart(shop)
  expect(take()).toEqual(['finished product', 'finished catalog', 'started catalog'])
  expect(treeOf(nav)).toBe('app[main[*shop[catalog] -account -mail]]')
})
