import { screen, stack } from 'navscope'
import { describe, expect, test } from 'vitest'
import { catalog, checkout, note, observe, orders, payment, pickAddress, product, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

const item = (id) => product({ id })

function browsing(...ids) {
  const observed = signedIn()
  for (const id of ids) observed.nav.push(item(id))
  observed.take()
  return observed
}

describe('pushing', () => {
  test('adds a node with the next id, and the state is plain data', () => {
    const page = screen('page', { path: '/:n' })
    const { nav } = observe(stack('flow', { root: screen('home'), routes: [page] }))
    expect(nav.push(page({ n: '1' }))).toEqual({ status: 'applied' })
    expect(nav.state).toStrictEqual({
      nextId: 4,
      root: {
        id: 1,
        route: 'flow',
        kind: 'stack',
        params: {},
        opened: 'root',
        children: [
          { id: 2, route: 'home', kind: 'screen', params: {}, opened: 'root', children: [] },
          { id: 3, route: 'page', kind: 'screen', params: { n: '1' }, opened: 'push', children: [] },
        ],
      },
    })
  })

  test('takes any known route, wherever it lives, and a function that gives a destination', () => {
    const { nav } = browsing()
    nav.push(orders)
    nav.push(() => item('7'))
    expect(treeOf(nav)).toBe('app[main[*shop[catalog orders product:7] -account -mail]]')
  })

  test('leaves the identity of the nodes that it does not touch', () => {
    const { nav } = browsing('1')
    nav.selectTab(1)
    const hidden = nav.find(shop).node
    nav.push(orders)
    expect(nav.state.root.children[0].children[0]).toBe(hidden)
  })

  test('copies the params, so that the caller cannot change the tree', () => {
    const { nav } = browsing()
    const params = { text: 'a' }
    nav.push(note(params))
    params.text = 'b'
    expect(nav.find(note).params).toEqual({ text: 'a' })
  })

  test('from a sheet with no stack of its own covers the presenter, whose sheet comes back with it', () => {
    const { nav } = browsing()
    nav.present(pickAddress)
    nav.push(item('1'))
    expect(nav.activePath()).toBe('app/main/shop/product')
    nav.back()
    expect(nav.activePath()).toBe('app/main/shop/catalog/pickAddress')
  })

  test('is rejected where there is no stack', () => {
    const { nav } = observe(screen('alone'))
    expect(nav.dispatch({ type: 'push', route: 'alone' }).reason).toBe(
      'Cannot push "alone": there is no stack at or above alone. Use navigate, or in a split showDetail.',
    )
  })
})

describe('a double tap', () => {
  test('is rejected with its reason', () => {
    const { nav } = browsing('1')
    const before = nav.state
    expect(nav.find(catalog).push(item('1'))).toEqual({
      status: 'rejected',
      code: 'repeat',
      reason: 'Cannot push "product": it is already on top. To open it again, use { repeat: true }.',
    })
    expect(nav.state).toBe(before)
  })

  test('is told from a deliberate repeat, and from other params', () => {
    const { nav } = browsing('1')
    nav.push(item('1'), { repeat: true })
    nav.push(item('2'))
    expect(treeOf(nav, shop)).toBe('shop[catalog product:1 product:1 product:2]')
  })

  test('is seen when the first tap pushed a whole flow', () => {
    const { nav } = browsing()
    nav.push(checkout)
    expect(nav.push(checkout).code).toBe('repeat')
    expect(treeOf(nav, shop)).toBe('shop[catalog checkout[address]]')
  })

  test('is seen through params that are equal by content, whatever their callbacks', () => {
    const { nav } = browsing()
    const params = () => ({ day: new Date(0), tags: new Set(['a']), sizes: new Map([[1n, [2]]]), onDone() {} })
    nav.push(note(params()))
    expect(nav.push(note(params())).code).toBe('repeat')
  })
})

describe('popping', () => {
  test('takes one screen, or a count, from the top down', () => {
    const { nav, events } = browsing('1', '2', '3', '4')
    nav.pop()
    expect(treeOf(nav, shop)).toBe('shop[catalog product:1 product:2 product:3]')
    const [, , second, third] = nav.find(shop).node.children
    events.length = 0
    nav.pop(2)
    expect(treeOf(nav, shop)).toBe('shop[catalog product:1]')
    expect(events.filter(({ type }) => type === 'finished').map(({ id }) => id)).toEqual([third.id, second.id])
  })

  test('more than is pushed is rejected', () => {
    const { nav } = browsing('1')
    expect(nav.pop(2).reason).toBe('Cannot pop: "shop" has only 1 above its root. Use popToRoot.')
    nav.pop()
    expect(nav.pop().reason).toBe('Cannot pop: nothing is pushed at app/main/shop/catalog.')
  })

  test('the first screen of a pushed flow pops the flow', () => {
    const { nav } = browsing()
    nav.push(checkout)
    nav.push(payment)
    nav.pop()
    expect(treeOf(nav, shop)).toBe('shop[catalog checkout[address]]')
    nav.pop()
    expect(treeOf(nav, shop)).toBe('shop[catalog]')
  })

  test('never leaves a modal', () => {
    const { nav } = browsing('1')
    nav.present(checkout)
    expect(nav.pop().reason).toBe('Cannot pop: nothing is pushed in the modal "checkout". Use dismiss or back.')
  })

  test('to the root leaves the root, and says so when there is nothing to do', () => {
    const { nav } = browsing('1', '2')
    nav.popToRoot()
    expect(treeOf(nav, shop)).toBe('shop[catalog]')
    const before = nav.state
    expect(nav.popToRoot()).toEqual({ status: 'applied', reason: '"catalog" was already on top.' })
    expect(nav.state).toBe(before)
  })

  test.each([
    ['the last node of a route', [product], 'shop[catalog product:1 product:2 product:3]'],
    ['the first node of a route', [product, { which: 'first' }], 'shop[catalog product:1]'],
    ['a destination', [item('2')], 'shop[catalog product:1 product:2]'],
  ])('goes to %s', (_, args, tree) => {
    const { nav } = browsing('1', '2', '3')
    nav.push(orders)
    nav.popTo(...args)
    expect(treeOf(nav, shop)).toBe(tree)
  })

  test('to a route in an outer stack dismisses the flow in between', () => {
    const { nav } = browsing('1')
    nav.present(checkout, { pushed: [payment] })
    nav.popTo(product)
    expect(treeOf(nav, shop)).toBe('shop[catalog product:1]')
  })

  test('to a route that is not there is rejected', () => {
    expect(browsing('1').nav.popTo(orders).reason).toBe(
      'Cannot popTo "orders": there is no stack that holds it at or above app/main/shop/product.',
    )
  })
})

describe('replacing', () => {
  test('the top finishes it and starts the new one', () => {
    const { nav, take } = browsing('1')
    nav.replace(orders)
    expect(treeOf(nav, shop)).toBe('shop[catalog orders]')
    expect(take()).toEqual(['finished product', 'started orders'])
  })

  test('the root keeps what is pushed on it', () => {
    const { nav, take } = browsing('1')
    nav.setRoot(orders)
    expect(treeOf(nav, shop)).toBe('shop[orders product:1]')
    expect(take()).toEqual(['finished catalog', 'started orders'])
  })

  test('the whole stack keeps the nodes that stay, even where they move', () => {
    const { nav, take } = browsing('1', '2')
    const kept = nav.find(product)
    nav.setStack([item('2'), orders, catalog])
    expect(treeOf(nav, shop)).toBe('shop[product:2 orders catalog]')
    expect(take()).toEqual(['finished product', 'started orders'])
    expect(nav.find(product)).toBe(kept)
    expect([kept.opened, nav.find(catalog).opened]).toEqual(['root', 'push'])
  })

  test('the whole stack with what it is changes nothing, and with nothing is rejected', () => {
    const { nav } = browsing('1')
    const before = nav.state
    expect(nav.setStack([catalog, item('1')])).toEqual({ status: 'applied', reason: 'The stack was already that.' })
    expect(nav.setStack([]).reason).toBe('Cannot setStack: a stack needs at least its root.')
    expect(nav.state).toBe(before)
  })
})

test('pushes in a batch leave the state before them as it was', () => {
  const { nav } = browsing()
  const pushes = (ids) => ids.map((id) => ({ type: 'push', ...item(id) }))
  nav.batch(pushes(['1', '2']))
  const before = nav.find(shop).node
  nav.batch(pushes(['3', '4']))
  expect([before.children.length, nav.find(shop).node.children.length]).toEqual([3, 5])
})

test('a stack answers whether it can go back, what it holds and what came before a node', () => {
  const { nav } = browsing()
  expect([nav.canGoBack(), nav.stackHas(catalog), nav.stackHas(product)]).toEqual([false, true, false])
  nav.push(item('1'))
  expect([nav.canGoBack(), nav.stackHas(product)]).toEqual([true, true])
  nav.present(pickAddress)
  expect(nav.find(pickAddress).previous).toBe(nav.find(product))
  expect(nav.find(product).previous).toBe(nav.find(catalog))
  expect(nav.find(catalog).previous).toBeUndefined()
})

test('a coordinator acts on its own stack, even in a hidden tab', () => {
  const { nav } = browsing()
  nav.selectTab(1)
  nav.find(catalog).push(item('1'))
  expect(treeOf(nav)).toBe('app[main[shop[catalog product:1] *account[profile] -mail]]')
})
