import fc from 'fast-check'
import { createNavigator, effect, screen, stack, tabs } from 'navscope'
import * as v from 'valibot'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { decode, encode } from '../../src/core/values/codec.ts'
import { catalog, note, observe, orders, product, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

const home = screen('home')
const holding = (...routes) => stack('flow', { root: home, routes })
const fail = () => {
  throw new Error('broken')
}

afterEach(() => vi.restoreAllMocks())

test.each([
  [{ type: 'push', route: 'prodcut' }, 'unknown-route', 'push "prodcut": no such route. Did you mean "product"?'],
  [{ type: 'push', route: 'toString' }, 'unknown-route', 'push "toString": no such route. List "toString" in'],
  [{ type: 'push', route: 'product' }, 'bad-params', 'wrong params for "product" ("id" is missing.)'],
  [{ type: 'push', ...product({ id: 1 }) }, 'bad-params', '"id" must be a string,'],
  [{ type: 'push', ...catalog({ qq: 'a' }) }, 'bad-params', 'it has no "qq". Did you mean "q"?'],
  [{ type: 'setParams', params: { colour: 'red' } }, 'bad-params', 'it has no "colour". Declare it'],
  [{ type: 'push', route: 'note', params: [] }, 'bad-command', '"params" must be a plain object.'],
  [{ type: 'push' }, 'bad-command', '"route" is missing.'],
  [{ type: 'pop', count: 1.5 }, 'bad-command', '"count" must be a whole number from 1.'],
  [{ type: 'setStack', stack: ['catalog'] }, 'bad-command', '"stack" must be a list of destinations.'],
  [{ type: 'psuh' }, 'bad-command', 'no such command. Did you mean "push"?'],
  [{ type: 'batch', commands: [null] }, 'bad-command', 'a command must be an object with a "type"'],
  [undefined, 'bad-command', 'a command must be an object with a "type"'],
])('%j is rejected with its cause, and the tree is unchanged', (command, code, reason) => {
  const { nav, errors } = signedIn()
  const before = nav.state
  expect(nav.dispatch(command)).toEqual({ status: 'rejected', code, reason: expect.stringContaining(reason) })
  expect(nav.state).toBe(before)
  expect(errors).toEqual([])
})

test("a schema's complaint names the param, and an async schema is refused", () => {
  const page = screen('page', { params: v.object({ range: v.object({ to: v.number('not a number') }) }) })
  const slow = screen('slow', { params: v.objectAsync({}) })
  const { nav } = observe(holding(page, slow))
  expect(nav.push(page({ range: { to: 'x' } })).reason).toBe(
    'Cannot push "page": wrong params for "page" (range.to: not a number).',
  )
  expect(nav.push(slow).reason).toBe('Cannot push "slow": its schema is async. Do async checks in `enter`.')
})

describe('wrongly declared routes are refused at once', () => {
  const loop = stack('loop', { root: tabs('bar', { tabs: [() => loop] }) })
  const endless = (level) => stack(`level${level}`, { root: () => endless(level + 1) })

  test.each([
    ['two routes are named "home". Rename one.', holding(screen('home'))],
    [
      '"a" and "b" have the same URL pattern, /x/:name?q. Change one.',
      holding(screen('a', { path: '/x/:id' }), screen('b', { path: '/x/:name?q' })),
    ],
    ['"loop" contains itself without end (loop → bar → loop).', loop],
    ['there are more routes than the limit of 10000', endless(0)],
    ['the path "x/:id" of "a" is not a pattern', holding(screen('a', { path: 'x/:id' }))],
    ['a route\'s name must be text with no "/", not "a/b".', holding(screen('a/b'))],
    ['"flow" lacks a route, or holds something that is not a route.', holding(undefined)],
    ['"bar" has an action for "hom", but no such tab.', tabs('bar', { tabs: [home], actions: { hom() {} } })],
    ['wrong params for "product" ("id" is missing.)', stack('flow', { root: product })],
  ])('%s', (message, root) => {
    expect(() => createNavigator(root)).toThrow(`Cannot create the navigator: ${message}`)
  })
})

describe("the app's code that throws", () => {
  test('in start is reported, and its node stays, can be left, and finishes once', () => {
    const broken = stack('broken', { root: screen('child', { start: () => 'ran' }), start: fail })
    const { nav, errors, take } = observe(holding(broken))
    expect(nav.push(broken).status).toBe('applied')
    expect(errors).toEqual(['start of "broken": broken'])
    expect(nav.find(broken).failure).toEqual({ error: new Error('broken') })
    nav.back()
    expect(take()).toEqual(['started broken', 'started child', 'finished child', 'finished broken'])
  })

  test('in a listener starves no other, which hears of the error too', () => {
    const { nav, errors } = signedIn()
    const heard = []
    nav.subscribe(fail)
    nav.subscribe(({ type }) => heard.push(type))
    nav.dismissAll()
    expect(heard).toEqual(['command', 'error'])
    expect(errors).toEqual(['listener for "command": broken', 'listener for "error": broken'])
  })

  test('in a handler, a disposal or an effect stops nothing else', () => {
    const page = screen('page', {
      start(self) {
        self.onShown(fail)
        self.onShown(() => self.effect(buzz))
        return { dispose: fail }
      },
    })
    const buzz = effect('buzz')
    const { nav, errors } = observe(holding(page), { effects: [buzz.handle(fail)] })
    nav.push(page)
    nav.pop()
    expect(errors).toEqual(['shown handler of "page": broken', 'effect "buzz": broken', 'disposal of "page": broken'])
    expect(treeOf(nav)).toBe('flow[home]')
  })

  test('after an await is reported too, unless its own signal ended it', async () => {
    const aborted = screen('aborted', {
      start: ({ signal }) => new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason))),
    })
    const page = screen('page', { start: async () => fail() })
    const { nav, errors, events } = observe(holding(aborted, page))
    nav.push(aborted)
    nav.find(home).onShown(async () => fail())
    nav.pop()
    nav.subscribe(async ({ type }) => type === 'started' && fail())
    nav.push(page)
    await expect
      .poll(() => errors.toSorted())
      .toEqual(['listener for "started": broken', 'shown handler of "home": broken', 'start of "page": broken'])
    expect(events.filter(({ type }) => type === 'error')).toHaveLength(3)
  })
})

test('by default the console gets errors and rejections, but not double taps', () => {
  const [warn, error] = ['warn', 'error'].map((level) => vi.spyOn(console, level).mockImplementation(() => {}))
  const page = screen('page', { start: fail })
  const nav = createNavigator(holding(page))
  nav.pop()
  nav.push(page)
  nav.push(page)
  expect(warn.mock.calls).toEqual([['Navscope: Cannot pop: nothing is pushed at flow/home.']])
  expect(error.mock.calls).toEqual([['Navscope: the start of "page" threw.', new Error('broken')]])
})

describe('params', () => {
  const cycle = { next: [] }
  cycle.next.push(cycle, cycle)

  test.each([
    ['dates, big integers, maps and sets', [new Date(0), 1n, new Map([[1, new Set()]])], true],
    ['a function', () => {}, false],
    ['a class instance', { inside: new URL('https://shop.example') }, false],
    ['a cycle', cycle, false],
  ])('may hold %s, and the event says whether that can be replayed', (_, value, replayable) => {
    const { nav, commands } = signedIn()
    nav.push(note({ value }))
    expect(nav.find(note).params.value).toBe(value)
    expect(commands()).toMatchObject([{ status: 'applied', replayable }])
  })

  test('of plain data come back from JSON as they were', () => {
    const key = fc.oneof(fc.string(), fc.constantFrom('$date', '$object', '__proto__'))
    const data = fc.anything({ key, withBigInt: true, withDate: true, withMap: true, withSet: true })
    const survives = (value) => {
      expect(decode(JSON.parse(JSON.stringify(encode(value))))).toEqual(value)
    }
    fc.assert(fc.property(data, survives), { seed: 7, numRuns: 300 })
  })
})

describe('limits', () => {
  const times = (length, item) => Array.from({ length }, (_, index) => item(index))
  const presentAgain = () => ({ type: 'present', route: 'home', repeat: true })

  test('a tree can have 200 levels and no more', () => {
    const { nav } = observe(home)
    expect(nav.batch(times(9_000, presentAgain)).code).toBe('limit')
    expect(nav.batch(times(199, presentAgain)).status).toBe('applied')
    expect(nav.dispatch(presentAgain()).reason).toBe(
      'Cannot present "home": the tree would pass the limit of 200 levels.',
    )
    const later = observe(home).nav
    expect([later.restore(nav.save()).status, treeOf(later)]).toEqual(['applied', treeOf(nav)])
  })

  test('a tree can have 10,000 nodes and no more', () => {
    const { nav } = observe(holding(product, orders))
    expect(nav.setStack(times(9_999, (id) => product({ id: `${id}` }))).status).toBe('applied')
    expect(nav.push(orders).reason).toBe('Cannot push "orders": the tree would pass the limit of 10000 nodes.')
    expect(nav.replace(orders).status).toBe('applied')
  })

  test('a batch that holds itself is rejected', () => {
    const batch = { type: 'batch', commands: [] }
    batch.commands.push(batch)
    expect(observe(home).nav.dispatch(batch).reason).toBe(
      'Cannot batch: its commands nest deeper than the limit of 200.',
    )
  })

  test('a listener that answers each command with another is stopped after 1,000, and the navigator goes on', () => {
    const { nav, commands } = observe(holding())
    const stop = nav.subscribe(({ type }) => type === 'command' && nav.dismissAll())
    nav.dismissAll()
    expect(commands().map(({ status }) => status)).toEqual([...times(1_001, () => 'applied'), 'rejected'])
    expect(commands().at(-1).reason).toContain('more than the limit of 1000 others')
    stop()
    expect(nav.present(home).status).toBe('applied')
  })
})
