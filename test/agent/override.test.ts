import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { override, wrapMethod } from '../../src/agent/override.ts'

const counter = () => ({
  count: 1,
  add(step) {
    return (this.count += step)
  },
})

test('the original is bound to its owner, whatever the method is called on', () => {
  const owner = counter()
  override(owner, 'add', (add, step) => add(step * 10))
  expect({ ...owner, count: 100 }.add(2)).toBe(21)
})

test('the undo puts the original back', () => {
  const owner = counter()
  const before = { ...owner }
  override(owner, 'add', () => 0)()
  expect(owner).toEqual(before)
})

test('the undo holds under a later wrapper, which stays', () => {
  const owner = counter()
  const undo = override(owner, 'add', (add, step) => add(step * 10))
  override(owner, 'add', (add, step) => -add(step))
  undo()
  expect(owner.add(2)).toBe(-3)
})

test('a wrapped timer can still be promisified', () => {
  const scope = { setTimeout }
  wrapMethod(scope, 'setTimeout', (set) => set)
  expect(scope.setTimeout).not.toBe(setTimeout)
  expect(promisify(scope.setTimeout)).toBe(promisify(setTimeout))
})

test('a method that is missing stays missing', () => {
  const scope = {}
  wrapMethod(scope, 'fetch', (fetch) => fetch)
  expect(scope).toEqual({})
})
