import { expect, test } from 'vitest'
import { findRendered } from '../../../src/leaks/watch/react-components.ts'

// The heap test in test/e2e runs this against React itself.

function Cart() {}
function Row() {}

test('finds components and their alternates below the element, from either of its fibers', () => {
  const cart = { type: Cart, alternate: { type: Cart }, child: { type: 'ul', child: { type: { render: Row } } } }
  cart.alternate.alternate = cart
  cart.sibling = { type: Object.assign(() => {}, { displayName: 'Total' }) }
  const stale = { type: 'div', child: null, sibling: { type: function Neighbour() {} }, alternate: { child: cart } }
  const found = findRendered({ __reactFiber$abc: stale }).components
  expect(found.map(({ name }) => name)).toEqual(['Cart', 'Row', 'Cart', 'Total'])
  expect(found[2].fiber).toBe(cart.alternate)
})

test.each([{}, { __reactFiber$abc: null }, { __reactFiber$abc: { child: 'other' } }])(
  'finds nothing in %j',
  (element) => {
    expect(findRendered(element)).toEqual({ components: [], portals: [] })
  },
)

test('finds the outermost elements of a portal', () => {
  const aside = { type: 'aside', stateNode: {}, child: { type: 'p', stateNode: {} } }
  const host = { child: { tag: 4, child: { type: Cart, child: aside }, sibling: { type: 'hr', stateNode: {} } } }
  const { portals } = findRendered({ __reactFiber$abc: host })
  expect(portals).toHaveLength(1)
  expect(portals[0]).toBe(aside.stateNode)
})
