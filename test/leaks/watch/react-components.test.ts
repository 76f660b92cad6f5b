import { expect, test } from 'vitest'
import { findReactComponents } from '../../../src/leaks/watch/react-components.ts'

// The heap test in test/e2e runs this against React itself.

function Cart() {}
function Row() {}

test('finds components and their alternates below the element, from either of its fibers', () => {
  const cart = { type: Cart, alternate: { type: Cart }, child: { type: 'ul', child: { type: { render: Row } } } }
  cart.alternate.alternate = cart
  cart.sibling = { type: Object.assign(() => {}, { displayName: 'Total' }) }
  const stale = { type: 'div', child: null, sibling: { type: function Neighbour() {} }, alternate: { child: cart } }
  const found = findReactComponents({ __reactFiber$abc: stale })
  expect(found.map(({ name }) => name)).toEqual(['Cart', 'Row', 'Cart', 'Total'])
  expect(found[2].fiber).toBe(cart.alternate)
})

test.each([{}, { __reactFiber$abc: null }, { __reactFiber$abc: { child: 'other' } }])(
  'finds nothing in %j',
  (element) => {
    expect(findReactComponents(element)).toEqual([])
  },
)
