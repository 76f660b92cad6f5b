import { screen, stack, tabs } from 'navscope'
import { describe, expect, test } from 'vitest'
import { account, catalog, mail, main, observe, orders, product, sheet, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

describe('selecting', () => {
  test('starts a tab when it is first shown, and each keeps its own stack', () => {
    const { nav, take } = signedIn()
    nav.push(product({ id: '1' }))
    take()
    nav.selectTab(account)
    expect(take()).toEqual(['started account', 'started profile'])
    nav.push(orders)
    take()
    nav.selectTab(0)
    expect(take()).toEqual([])
    expect(treeOf(nav, main)).toBe('main[*shop[catalog product:1] account[profile orders] -mail]')
  })

  test('a tab that is not there is rejected', () => {
    const { nav } = signedIn()
    expect(nav.selectTab(3).reason).toBe('Cannot selectTab: "main" has tabs 0 to 2, not 3.')
    expect(nav.dispatch({ type: 'selectTab', route: 'acount' }).reason).toBe(
      'Cannot selectTab "acount": "main" has no such tab. Did you mean "account"?',
    )
    expect(nav.dispatch({ type: 'selectTab' }).reason).toBe('Cannot selectTab: give a "route" or an "index".')
  })

  test('by route reaches outer tabs from inner ones', () => {
    const other = screen('other')
    const { nav } = observe(tabs('outer', { tabs: [tabs('inner', { tabs: [screen('a'), screen('b')] }), other] }))
    nav.selectTab(1)
    nav.selectTab(other)
    expect(treeOf(nav)).toBe('outer[inner[a *b] *other]')
  })

  test('a tab with an action runs it, and stays where it is', () => {
    const compose = screen('compose')
    const { nav } = observe(
      tabs('bar', { tabs: [compose, screen('feed')], actions: { compose: (self) => self.present(compose) } }),
    )
    expect(nav.selectTab(compose).status).toBe('applied')
    expect(treeOf(nav)).toBe('bar[-compose *feed]+sheet(compose)')
  })
})

describe('selecting the current tab again', () => {
  const page = screen('page', { path: '/:n' })
  const feed = stack('feed', { root: screen('top'), routes: [page] })
  function twoPagesIn(reselect?) {
    const observed = observe(tabs('bar', { tabs: [feed], reselect }))
    for (const n of '12') observed.nav.push(page({ n }))
    return observed
  }

  test.each([
    [undefined, 'bar[*feed[top]]'],
    ['pop', 'bar[*feed[top page:1]]'],
    ['none', 'bar[*feed[top page:1 page:2]]'],
  ])('with reselect %s gives %s', (reselect, tree) => {
    const { nav } = twoPagesIn(reselect)
    nav.selectTab(feed)
    expect(treeOf(nav)).toBe(tree)
  })

  test('first offers the screen its own action, and writes the answer into the command', () => {
    const { nav, commands } = twoPagesIn()
    let scrolled = 300
    nav.find(page).onReselect(() => {
      const wasScrolled = scrolled > 0
      scrolled = 0
      return wasScrolled
    })
    nav.selectTab(feed)
    expect([scrolled, treeOf(nav)]).toEqual([0, 'bar[*feed[top page:1 page:2]]'])
    nav.selectTab(feed)
    expect(treeOf(nav)).toBe('bar[*feed[top]]')
    expect(commands().map(({ command }) => command.reselect)).toEqual([undefined, undefined, 'none', 'root'])
  })

  test('in a batch does not pop, as it is no tap', () => {
    const { nav } = twoPagesIn()
    nav.batch([
      { type: 'selectTab', route: 'feed' },
      { type: 'push', ...page({ n: '3' }) },
    ])
    expect(treeOf(nav)).toBe('bar[*feed[top page:1 page:2 page:3]]')
  })
})

describe('changing the tabs while running', () => {
  test('inserts one without starting it or moving the selection, unless asked', () => {
    const { nav } = signedIn()
    nav.insertTab(sheet({ name: 'a' }), { index: 0 })
    expect(treeOf(nav, main)).toBe('main[-sheet:a *shop[catalog] -account -mail]')
    nav.insertTab(sheet({ name: 'b' }), { select: true })
    nav.selectTab(sheet({ name: 'a' }))
    expect(treeOf(nav, main)).toBe('main[*sheet:a shop[catalog] -account -mail sheet:b]')
  })

  test('rejects a tab that is already there, and a place that is not', () => {
    const { nav } = signedIn()
    expect(nav.insertTab(shop).code).toBe('repeat')
    expect(nav.insertTab(orders, { index: 4 }).reason).toBe(
      'Cannot insertTab "orders": the index can be 0 to 3, not 4.',
    )
    expect(nav.setTabs([shop, shop]).reason).toBe('Cannot setTabs: "shop" is in the list twice.')
  })

  test('removing the selected one finishes it and selects its neighbour, but the last must stay', () => {
    const { nav, take } = signedIn()
    nav.removeTab(shop)
    expect(take()).toEqual(['finished catalog', 'finished shop', 'started account', 'started profile'])
    nav.removeTab(1)
    expect(nav.removeTab(0).reason).toBe('Cannot removeTab: "main" needs at least one tab to show.')
    expect(treeOf(nav, main)).toBe('main[*account[profile]]')
  })

  test('replacing them keeps those that stay, and the selection', () => {
    const { nav, take } = signedIn()
    nav.selectTab(account)
    nav.selectTab(shop)
    const kept = nav.find(catalog)
    take()
    nav.setTabs([mail, orders, shop])
    expect(treeOf(nav, main)).toBe('main[-mail -orders *shop[catalog]]')
    expect(take()).toEqual(['finished profile', 'finished account'])
    expect(nav.find(catalog)).toBe(kept)
    expect(nav.setTabs([mail, orders, shop]).reason).toBe('The tabs were already those.')
  })
})
