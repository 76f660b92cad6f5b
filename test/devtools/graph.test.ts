import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { navigatorSource } from '../../src/sources/navigator/navigator-source.ts'
import { labelOf } from '../../src/devtools/model/tree.ts'
import { layOut as layOutWith, placedIn } from '../../src/devtools/graph/layout.ts'
import { outlineTree } from '../../src/devtools/graph/tree-outline.ts'
import { following } from '../../src/devtools/graph/viewport.ts'
import { account, checkout, product, signedIn } from '../core/app.ts'

const layOut = (top) => layOutWith(top, (text) => 7 * text.length)
const nodesOf = (nav) =>
  new Map(
    navigatorSource(nav)
      .nodes()
      .map((node) => [node.id, node as never]),
  )
const layoutOf = (nav, options?) => layOut(outlineTree(nodesOf(nav), options))
const placesOf = (nav) => Object.fromEntries(layoutOf(nav).placed.map(({ box, x, y }) => [box.label, [x, y]]))
const rowsOf = ({ placed }) =>
  [...new Set(placed.map(({ y }) => y))].map((y) =>
    placed.flatMap((one) => (one.y === y ? one.box.label : [])).join(' '),
  )

describe('the layout', () => {
  test('has a row for each stack, with its modal at the end of it', () => {
    const { nav } = signedIn()
    nav.push(product({ id: '1' }))
    nav.present(checkout)
    expect(rowsOf(layoutOf(nav))).toEqual(['app', 'main', 'shop catalog product checkout address', 'account', 'mail'])
  })

  test('moves nothing for a push, a modal or the first visit to a tab', () => {
    const { nav } = signedIn()
    for (const act of [
      () => nav.push(product({ id: '1' })),
      () => nav.selectTab(account),
      () => nav.present(checkout),
    ]) {
      const before = placesOf(nav)
      act()
      expect(placesOf(nav)).toMatchObject(before)
    }
  })

  test('shows every node once, and no box on another, whatever the commands', () => {
    const commands = fc.constantFrom(
      ...['product', 'main', 'shop', 'mail'].flatMap((route) =>
        ['push', 'present'].map((type) => ({
          type,
          route,
          repeat: true,
          ...(route === 'product' && { params: { id: '1' } }),
        })),
      ),
      { type: 'selectTab', index: 1 },
      { type: 'selectTab', index: 2 },
      { type: 'back' },
    )
    const property = fc.property(fc.array(commands, { maxLength: 20 }), (list) => {
      const { nav } = signedIn()
      for (const command of list) nav.dispatch(command)
      const { placed } = layoutOf(nav, { isPinned: () => true })
      expect(placed.flatMap(({ box }) => box.nodeId ?? []).sort((a, b) => a - b)).toEqual(
        [...nodesOf(nav).keys()].sort((a, b) => a - b),
      )
      const overlaps = placed.filter((a) =>
        placed.some((b) => a !== b && a.y === b.y && a.x <= b.x && b.x < a.x + a.width),
      )
      expect(overlaps).toEqual([])
    })
    fc.assert(property, { seed: 1, numRuns: 300 })
  })

  test('puts a ghost back where it was, or under that place once it is taken', () => {
    const { nav } = signedIn()
    nav.push(product({ id: '1' }))
    const departed = [{ node: { ...[...nodesOf(nav).values()].at(-1), route: 'ghost' }, state: 'leaked' }]
    nav.pop()
    expect(rowsOf(layoutOf(nav, { departed }))[2]).toBe('shop catalog ghost')
    nav.push(product({ id: '2' }))
    expect(rowsOf(layoutOf(nav, { departed })).slice(2, 4)).toEqual(['shop catalog product', 'ghost'])
  })

  test('survives a tree that is a cycle', () => {
    const node = (id, parentId) => [
      id,
      { id, parentId, frontId: 3 - id, index: 0, route: `r${id}`, kind: 'stack', opened: 'root' },
    ]
    expect(
      rowsOf(layOut(outlineTree(new Map([node(1, undefined), node(2, 1), node(3, 4), node(4, 3)] as never)))),
    ).toEqual(['r1 r2'])
  })
})

describe('in a large graph', () => {
  const { nav } = signedIn()
  for (let name = 0; name < 300; name++)
    nav.dispatch({ type: 'insertTab', route: 'sheet', params: { name: `${name}` }, select: true })
  const { placed, bounds } = layoutOf(nav)
  const pane = { width: 400, height: 300 }

  test('only what is in view is drawn', () => {
    const drawn = placedIn(placed, { x: 0, y: 3_000, ...pane })
    expect(drawn.length).toBeLessThan(15)
    expect(drawn).toEqual(expect.arrayContaining(placed.filter(({ y }) => y >= 3_000 && y < 3_300)))
  })

  test('following pans to the active node at a size that can be read, and then keeps still', () => {
    const front = placed.find(({ box }) => box.active === 'front')!
    const viewport = following({ x: 0, y: 0, zoom: 1 }, bounds, front, pane)
    expect(viewport.zoom).toBe(0.75)
    expect(viewport.y + front.y * 0.75).toBeGreaterThan(0)
    expect(viewport.y + (front.y + front.height) * 0.75).toBeLessThan(pane.height)
    expect(following(viewport, bounds, placed.at(-2)!, pane)).toEqual(viewport)
  })
})

test.each([
  ['_authenticated.settings.account', '_authenticated.settings', 'account'],
  ['_authenticated.tasks.index', '_authenticated', 'tasks.index'],
  ['help.topics.:topic', 'help.*', 'topics.:topic'],
  ['docs.[...slug]', 'docs.layout', '[...slug]'],
  ['@modal.(.)photos.[id]', '@modal.layout', '(.)photos.[id]'],
  ['products', 'products.layout', 'products'],
  ['shopping', 'shop', 'shopping'],
])('%s under %s is labelled %s', (name, parent, label) => {
  expect(labelOf(name, parent)).toBe(label)
})
