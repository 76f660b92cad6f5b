import fc from 'fast-check'
import { screen, split, stack, tabs } from 'navscope'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { account, app, catalog, main, note, observe, orders, product, sheet, shop, signedIn } from './app.ts'
import version1 from './fixtures/saved-tree-1.json'
import { treeOf } from './outline.ts'

const stored = (nav) => JSON.parse(JSON.stringify(nav.save()))

describe('a tree of version 1', () => {
  // Never regenerate the fixture: it stands for what is in users' storage.
  test('opens with nothing left out', () => {
    const { nav } = observe(app)
    expect(nav.restore(version1)).toEqual({ status: 'applied' })
    expect(nav.find(note).params).toEqual({
      day: new Date('2030-01-01T00:00:00Z'),
      big: 2n ** 70n,
      tags: new Set(['a']),
      sizes: new Map([['m', NaN]]),
      money: { $date: 'no tag' },
    })
    nav.find(note).finish()
    expect(treeOf(nav)).toBe(
      'app[main[shop[catalog:tea product:42+fullScreen(checkout[address payment])] -account ' +
        '*mail[folders *folder:inbox letter:inbox:7] -sheet:budget]]',
    )
  })

  test('is what save writes', () => {
    const { nav } = observe(app)
    nav.restore(version1)
    expect(stored(nav)).toEqual(version1)
  })
})

test('restoring keeps the running nodes that match, and goes through the leave guards', () => {
  const { nav, take } = signedIn()
  nav.push(product({ id: '1' }))
  const saved = stored(nav)
  nav.replace(orders)
  const undo = nav.find(orders).guardLeave(() => false)
  expect(nav.restore(saved).status).toBe('blocked')
  undo()
  take()
  nav.restore(saved)
  expect(take()).toEqual(['finished orders', 'started product'])
})

test('params that cannot be saved keep their node while it runs, and cost only that node afterwards', () => {
  const { nav } = signedIn()
  nav.push(note({ onDone() {} }))
  const [before, saved] = [nav.state, stored(nav)]
  expect(nav.restore(saved)).toEqual({ status: 'applied' })
  expect(nav.state).toBe(before)
  const later = observe(app).nav
  expect(later.restore(saved).reason).toBe('Left out "note": a value was not kept (function). Use plain data.')
  expect(treeOf(later, shop)).toBe('shop[catalog]')
})

test('keepHiddenTabs restores only the selected tab', () => {
  const { nav } = signedIn()
  const tree = stored(nav)
  nav.push(orders)
  nav.insertTab(sheet({ name: 'a' }), { select: true })
  nav.selectTab(account)
  nav.dispatch({ type: 'restore', tree, keepHiddenTabs: true })
  expect(treeOf(nav, main)).toBe('main[*shop[catalog] account[profile] -mail sheet:a]')
})

describe('a tree from an older build of the app', () => {
  const [home, end, second] = [screen('home'), screen('end'), screen('second')]
  const item = screen('item', { path: '/items/:id' })
  const flow = (...routes) => stack('flow', { root: home, routes: [end, ...routes] })

  function reopened(older, steps, newer) {
    const before = observe(older).nav
    steps(before)
    const { nav } = observe(newer)
    return [nav.restore(stored(before)).reason, treeOf(nav)]
  }
  const throughItem = (nav) => nav.setStack([home, end, item({ id: 'a' }), end])

  test('loses a route that is gone, and what was opened from it', () => {
    expect(reopened(flow(item), throughItem, flow())).toEqual([
      'Left out "item": no such route. List "item" in a container\'s `routes`.',
      'flow[home end]',
    ])
  })

  test('loses a route whose params have changed', () => {
    expect(reopened(flow(item), throughItem, flow(screen('item', { params: v.object({ id: v.number() }) })))).toEqual([
      expect.stringMatching(/^Left out "item": wrong params for "item" \(id: /),
      'flow[home end]',
    ])
  })

  test('starts afresh a route that has changed its kind', () => {
    expect(reopened(flow(second), (nav) => nav.present(second), flow(stack('second', { root: end })))).toEqual([
      '"second" is now a stack, so it starts afresh.',
      'flow[home+sheet(second[end])]',
    ])
  })

  test("gets the new build's tabs", () => {
    const older = tabs('bar', { tabs: [flow(), second] })
    const steps = (nav) => nav.push(end) && nav.selectTab(second)
    expect(reopened(older, steps, tabs('bar', { tabs: [screen('fresh'), flow()], routes: [second] }))).toEqual([
      'Left out "second": it is no longer a tab of "bar".',
      'bar[*fresh flow[home end]]',
    ])
  })

  test("gets a split's own detail in place of one that is gone", () => {
    const pane = (...routes) => split('pane', { sidebar: home, detail: end, routes })
    expect(reopened(pane(second), (nav) => nav.showDetail(second), pane())[1]).toBe('pane[*home end]')
  })
})

describe('a damaged tree', () => {
  test.each([
    [{ ...version1, version: 2 }, 'the tree has version 2, from a newer Navscope. This one reads version 1.'],
    [{ version: 1 }, 'this is not a tree from save().'],
    [null, '"tree" must be a plain object.'],
  ])('is rejected if it cannot be read at all', (tree, reason) => {
    expect(observe(app).nav.restore(tree).reason).toBe(`Cannot restore: ${reason}`)
  })

  test('with the same tab twice does not run one node twice', () => {
    const { nav } = signedIn()
    const tree = stored(nav)
    const [bar] = tree.root.children
    Object.assign(bar, { customTabs: true, children: [bar.children[0], bar.children[0]] })
    nav.restore(tree)
    expect(new Set(nav.find(main).node.children.map(({ id }) => id)).size).toBe(2)
    expect(nav.find(catalog).isShown).toBe(true)
  })

  test('never throws, whichever field is wrong', () => {
    const placesIn = (value) =>
      Object.keys(value && typeof value === 'object' ? value : {}).flatMap((key) => [
        [value, key],
        ...placesIn(value[key]),
      ])
    const wrong = fc.oneof(
      fc.jsonValue({ maxDepth: 1 }),
      fc.constantFrom(undefined, null, -1, 0.5, 'main', 'tabs', [null]),
    )
    const opens = (place, value) => {
      const tree = structuredClone(version1)
      const places = placesIn(tree)
      const [holder, key] = places[place % places.length]
      holder[key] = value
      const { nav, errors } = observe(app)
      nav.restore(tree)
      expect(errors).toEqual([])
      expect(nav.restore(nav.save())).toEqual({ status: 'applied' })
    }
    fc.assert(fc.property(fc.nat(), wrong, opens), { seed: 5, numRuns: 200 })
  })
})
