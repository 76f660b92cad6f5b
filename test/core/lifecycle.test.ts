import { screen, stack, switcher, tabs } from 'navscope'
import { describe, expect, test } from 'vitest'
import { account, address, app, catalog, checkout, login, main, observe, orders, payment } from './app.ts'
import { pickAddress, product, profile, shop, signedIn } from './app.ts'

function withPage(start) {
  const page = screen('page', { start })
  const observed = observe(stack('flow', { root: screen('home'), routes: [page] }))
  observed.nav.push(page)
  return { ...observed, page: observed.nav.find(page) }
}

test('nothing is built before it is navigated to; parents start first and children finish first', () => {
  const log = []
  const start = (self) => {
    log.push(`+${self.route}`)
    return { dispose: () => log.push(`-${self.route}`) }
  }
  const leaf = (name) => screen(name, { start })
  const one = stack('one', { root: leaf('top'), routes: [leaf('unvisited')], start })
  const bar = tabs('bar', { tabs: [one, leaf('two')], start })
  const { nav } = observe(switcher('root', { initial: bar, routes: [leaf('out')], start }))
  nav.dispose()
  nav.dispose()
  expect(log.join(' ')).toBe('+root +bar +one +top -top -one -bar -root')
})

describe('a child flow finishes exactly once when its screen is left', () => {
  test.each(
    Object.entries({
      pop: (nav) => nav.find(product).pop(),
      popTo: (nav) => nav.popTo(catalog),
      popToRoot: (nav) => nav.find(shop).popToRoot(),
      replace: (nav) => nav.find(product).replace(orders),
      setStack: (nav) => nav.find(shop).setStack([orders]),
      dismiss: (nav) => nav.dismiss(),
      dismissAll: (nav) => nav.dismissAll(),
      back: (nav) => nav.batch([{ type: 'back' }, { type: 'back' }]),
      finish: (nav) => nav.find(product).finish(),
      selectTab: (nav) => nav.selectTab(shop),
      removeTab: (nav) => nav.removeTab(shop),
      setTabs: (nav) => nav.setTabs([account]),
      switchTo: (nav) => nav.switchTo(login),
      restart: (nav) => nav.restart(),
      navigate: (nav) => nav.navigate(orders),
      openLink: (nav) => nav.openLink('/'),
      restore: (nav) => nav.restore(signedIn().nav.save()),
      dispose: (nav) => nav.dispose(),
    }),
  )('by %s', async (_, leave) => {
    const { nav, take } = signedIn()
    nav.push(product({ id: '1' }))
    const answer = nav.ask(checkout, { pushed: [payment] })
    const signals = [checkout, address, payment].map((route) => nav.find(route).signal)
    leave(nav)
    expect(take('finished').filter((line) => /checkout|address|payment/.test(line))).toEqual([
      'finished payment',
      'finished address',
      'finished checkout',
    ])
    expect(signals.map((signal) => signal.aborted)).toEqual([true, true, true])
    expect(await answer).toBeUndefined()
  })
})

test.each(['dispose', Symbol.dispose, Symbol.asyncDispose])(
  'a model is disposed through %s, after the abort',
  (key) => {
    const seen = []
    const { nav } = withPage((self) => ({ [key]: () => seen.push([self.isFinished, self.signal.reason.name]) }))
    expect(seen).toEqual([])
    nav.pop()
    expect(seen).toEqual([[true, 'AbortError']])
  },
)

test('the timer of a screen that has gone cannot navigate', async () => {
  const { nav } = signedIn()
  nav.push(product({ id: '1' }))
  const gone = nav.find(product)
  const timer = new Promise((resolve) => setTimeout(() => resolve(gone.push(orders))))
  nav.pop()
  expect(await timer).toEqual({
    status: 'rejected',
    code: 'finished',
    reason: 'Cannot push "orders": app/main/shop/product has finished. Use its signal to stop its work.',
  })
  expect(nav.activePath()).toBe('app/main/shop/catalog')
})

test('a disposed navigator rejects commands', () => {
  const { nav } = signedIn()
  nav.dispose()
  expect(nav.back().reason).toBe('Cannot back: the navigator has been disposed.')
})

test('a command, its finishes, its starts and what is covered and shown are told in that order', () => {
  const { nav, events } = signedIn()
  nav.push(product({ id: '1' }))
  const about = (type, id, route) => ({ type, id, route, path: `app/main/shop/${route}`, commandId: 2 })
  expect(events).toEqual([
    {
      type: 'command',
      commandId: 2,
      command: { type: 'push', route: 'product', params: { id: '1' } },
      cause: { by: 'user' },
      status: 'applied',
      replayable: true,
      state: nav.state,
    },
    about('started', 6, 'product'),
    about('covered', 5, 'catalog'),
    about('shown', 6, 'product'),
  ])
})

test('a node is covered by a push, a modal and another tab, and shown again after each', () => {
  const { nav } = signedIn()
  const log = []
  nav.find(catalog).onCovered(() => log.push(`covered by ${nav.activePath().split('/').at(-1)}`))
  nav.find(catalog).onShown(() => log.push('shown'))
  nav.push(orders)
  nav.pop()
  nav.present(pickAddress)
  nav.dismiss()
  nav.selectTab(account)
  nav.selectTab(shop)
  expect(log.join(', ')).toBe('covered by orders, shown, covered by pickAddress, shown, covered by profile, shown')
})

test('a node knows how it was opened, and where it is', () => {
  const { nav } = signedIn()
  nav.selectTab(account)
  nav.push(orders)
  nav.present(pickAddress, { as: 'popover' })
  const opened = [app, main, account, profile, orders, pickAddress].map((route) => nav.find(route).opened)
  expect(opened).toEqual(['root', 'root', 'tab', 'root', 'push', 'modal'])
  const top = nav.find(pickAddress)
  expect([top.node.as, top.path]).toEqual(['popover', 'app/main/account/orders/pickAddress'])
  expect([top.parent.route, top.ancestor(main).route, top.ancestor(shop)]).toEqual(['orders', 'main', undefined])
  expect(nav.coordinator(top.id)).toBe(top)
})

test('setParams merges, keeps the coordinator and tells it only of a change', () => {
  const { nav, take } = signedIn()
  const seen = []
  nav.find(catalog).onParams((params) => seen.push(params))
  nav.setParams({ q: 'tea' })
  expect(nav.setParams({ q: 'tea' }).reason).toBe('"catalog" already had those params.')
  nav.setParams({ q: undefined })
  expect(seen).toStrictEqual([{ q: 'tea' }, {}])
  expect(take()).toEqual([])
})

test('a command issued by start is queued behind the one that started it, and names it as its cause', async () => {
  let outcome
  const { nav, commands } = withPage((self) => {
    outcome = self.finish()
  })
  expect(outcome.status).toBe('queued')
  expect(await outcome.settled).toEqual({ status: 'applied' })
  expect(nav.activePath()).toBe('flow/home')
  expect(commands().map(({ cause, from }) => [cause, from])).toEqual([
    [{ by: 'user' }, undefined],
    [
      { by: 'app', parent: 1 },
      { id: 3, path: 'flow/page' },
    ],
  ])
})

test('listeners see a change only once it is whole', () => {
  const { nav } = signedIn()
  const seen = new Set()
  nav.subscribe(() => seen.add(`${nav.find(orders)?.isShown} ${nav.find(catalog)?.route}`))
  nav.setRoot(orders)
  expect([...seen]).toEqual(['true undefined'])
})

test('a subscription ends with its coordinator, or when it is undone', () => {
  const [owned, undone] = [[], []]
  const { nav, page } = withPage((self) => void self.subscribe(({ type }) => owned.push(type)))
  page.subscribe(({ type }) => undone.push(type))()
  nav.pop()
  nav.back()
  expect([owned, undone]).toEqual([['command', 'started', 'covered', 'shown'], []])
})
