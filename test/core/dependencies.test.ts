import { dependency, screen, stack, tabs } from 'navscope'
import { expect, test } from 'vitest'
import { observe } from './app.ts'

const api = dependency<string>('api')
const start = (self) => self.get(api)
const [inside, outside] = [screen('inside', { start }), screen('outside', { start })]
const flow = stack('flow', { root: inside, start: (self) => self.provide(api, 'flow') })

function modelsWith(options) {
  const { nav, errors } = observe(tabs('bar', { tabs: [flow, outside] }), options)
  nav.selectTab(outside)
  return [nav.find(inside).model, nav.find(outside).model, ...errors]
}

test("a flow's value is read below it, and the root's everywhere else", () => {
  expect(modelsWith({ dependencies: [api.provide('root')] })).toEqual(['flow', 'root'])
})

test('a test can swap a value, even one that a flow provides', () => {
  expect(modelsWith({ dependencies: [api.provide('root')], overrides: [api.provide('fake')] })).toEqual([
    'fake',
    'fake',
  ])
})

test('a value that nothing provides is an error that says where', () => {
  expect(modelsWith({})).toEqual([
    'flow',
    undefined,
    'start of "outside": Nothing provides "api" to bar/outside. List it in `dependencies`, or provide it in a parent\'s start.',
  ])
})
