import fc from 'fast-check'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { patch } from '../../src/core/patch.ts'

const counter = () => ({
  count: 1,
  add(step) {
    this.count += step
    return this.count
  },
})

test('the original gets the receiver of the call', () => {
  const owner = counter()
  patch(owner, 'add', (add, step) => add(step * 10))
  expect({ ...owner, count: 100 }.add(2)).toBe(120)
})

test('patches are undone in any order, and the last undo puts the original back', () => {
  const property = fc.property(fc.shuffledSubarray([1, 10, 100], { minLength: 3 }), (order) => {
    const owner = { add: (step) => step }
    const before = { ...owner }
    const undos = new Map([1, 10, 100].map((more) => [more, patch(owner, 'add', (add, step) => add(step + more))]))
    let left = 111
    for (const more of order) {
      undos.get(more)()
      left -= more
      expect(owner.add(0)).toBe(left)
    }
    expect(owner).toEqual(before)
  })
  fc.assert(property, { numRuns: 30, seed: 1 })
})

test("the undo holds under the app's own wrapper, which stays", () => {
  const owner = counter()
  const undo = patch(owner, 'add', (add, step) => add(step * 10))
  const patched = owner.add.bind(owner)
  owner.add = (step) => -patched(step)
  undo()
  expect(owner.add(2)).toBe(-3)
})

test('an inherited method is inherited again after the undo', () => {
  const list = []
  patch(list, 'push', (push, item) => push(item * 2))()
  expect(Object.getOwnPropertyNames(list)).toEqual(['length'])
})

test('a patched class still makes its own instances, and can be extended', () => {
  const scope = { Map }
  patch(scope, 'Map', (make) => make([['a', 1]]))
  class Child extends scope.Map {}
  expect(new scope.Map()).toEqual(new Map([['a', 1]]))
  expect(new Child()).toBeInstanceOf(Child)
})

test('a patched timer can still be promisified', () => {
  const scope = { setTimeout }
  patch(scope, 'setTimeout', (set, ...args) => set(...args))
  expect(scope.setTimeout).not.toBe(setTimeout)
  expect(promisify(scope.setTimeout)).toBe(promisify(setTimeout))
})

test('a method that is missing stays missing', () => {
  const scope = {}
  patch(scope, 'fetch', (fetch) => fetch())
  expect(scope).toEqual({})
})
