import { describe, expect, test } from 'vitest'
import { judge } from '../../../src/leaks/judge/judge.ts'
import { statusOf } from '../../../src/leaks/judge/verdict.ts'
import { holderOf, originAt, verdictOn } from './made-up-app.ts'

const ROUTES = ['home', 'a', 'b']
const at = (kind, more) => ({ key: 'a.ts', route: 'a', kind, amount: kind === 'data' ? 20_000 : 1, ...more })
const leaksOf = (...things) =>
  verdictOn(ROUTES, things).leaks.map(({ routes, signature }) => `${routes.join()} ${signature}`)

test('a clean app is repeated three times', () => {
  expect(verdictOn(ROUTES, [])).toMatchObject({
    leaks: [],
    repeats: 9,
    requests: ['repeat', 'explain'],
    measured: ROUTES,
  })
})

describe.for(['timer', 'entry', 'element', 'data'])('a thing of the kind %s', (kind) => {
  const leak = [`a ${kind}:a.ts#Screen`]

  test.for([1, 2, 3])('grows if one repeat of %i leaves it, whichever that is', (period) => {
    for (let phase = 0; phase < period; phase++)
      expect(leaksOf(at(kind, { when: (nth) => nth % period === phase }))).toEqual(leak)
  })

  test('does not grow if only the first repeats leave it, or if only the last are kept', () => {
    expect(leaksOf(at(kind, { when: (nth) => nth < 2 }))).toEqual([])
    expect(leaksOf(at(kind, { most: 3 }))).toEqual([])
  })

  test('is blamed on the screen that leaves it as it goes', () => {
    expect(leaksOf(at(kind, { route: undefined, after: 'a' }))).toEqual(leak)
  })

  test('does not grow if it ends within the grace period', () => {
    expect(leaksOf(at(kind, { endsByItself: true }))).toEqual([])
  })
})

test.for([6, 10, 20, 50])('a cache of %i is no leak, whether it drops the oldest or takes no more', (size) => {
  for (const kind of ['entry', 'data']) {
    expect(leaksOf(at(kind, { most: size }))).toEqual([])
    expect(leaksOf(at(kind, { when: (nth) => nth < size }))).toEqual([])
  }
})

test('a listener needs few repeats, and an entry as many as a cache may hold', () => {
  expect(verdictOn(ROUTES, [at('listener')]).repeats).toBe(14)
  expect(verdictOn(ROUTES, [at('entry')]).repeats).toBeGreaterThan(60)
})

test('what each id adds is a leak once the ids have run out, unless they were few or it lets go', () => {
  const withIds = (ids, more) =>
    verdictOn(ROUTES, [at('entry', { when: (nth) => nth < ids, ...more })], { facts: { ids, hasUsedAllIds: true } })
      .leaks
  expect(withIds(12)).toHaveLength(1)
  expect(withIds(3)).toEqual([])
  expect(withIds(12, { most: 5 })).toEqual([])
})

test('data is reported by itself only if it stays once the other leaks are closed', () => {
  expect(leaksOf(at('timer'), at('data', { key: 'rows.ts', heldBy: 'a.ts' }))).toEqual(['a timer:a.ts#Screen'])
  expect(leaksOf(at('timer'), at('data', { key: 'rows.ts' }))).toEqual(['a data:rows.ts#Screen', 'a timer:a.ts#Screen'])
})

test("what a leaked loop makes is the loop's, and no later route's", () => {
  const loop = at('timer', { part: { callbacks: ['a.ts:9'] } })
  expect(leaksOf(loop, at('data', { key: 'rows.ts', route: 'b', part: { runBy: ['a.ts:9'] } }))).toEqual([
    'a timer:a.ts#Screen',
  ])
})

test('data may add up where each repeat adds to the page, and a listener may not', () => {
  const { leaks, notes } = verdictOn(ROUTES, [at('entry'), at('timer', { key: 'b.ts' })], {
    facts: { addsContent: true },
  })
  expect(leaks).toMatchObject([{ cause: 'interval' }])
  expect(notes[0]).toContain('was not judged')
})

test('a known cache is kept if it lets go, and is a leak if it does not', () => {
  const remains = { keeper: 'It expires.', library: { name: 'query' } }
  expect(verdictOn(ROUTES, [at('entry', { remains })])).toMatchObject({ leaks: [], kept: [{ hint: 'It expires.' }] })
  expect(verdictOn(ROUTES, [at('entry', { remains, letsGo: false })])).toMatchObject({
    leaks: [{ library: { name: 'query' } }],
    kept: [],
  })
})

test('what a timeout removes is kept, and a timeout beside a cache changes no verdict on that', () => {
  const withTimeouts = (thing) => verdictOn(ROUTES, [thing], { setsTimeouts: true })
  expect(withTimeouts(at('element'))).toMatchObject({ leaks: [], kept: [{ hint: 'A timeout removes it.' }] })
  expect(withTimeouts(at('entry', { letsGo: false }))).toMatchObject({ leaks: [{ cause: 'list' }], kept: [] })
  expect(withTimeouts(at('entry', { letsGo: false, most: 20 })).leaks).toEqual([])
  expect(withTimeouts(at('listener')).leaks).toHaveLength(1)
})

test('data that goes when the timeouts are fired is no leak', () => {
  expect(verdictOn(ROUTES, [at('data', { amount: 5_000, letsGo: true })]).leaks).toEqual([])
  expect(verdictOn(ROUTES, [at('data', { amount: 5_000 })])).toMatchObject({ leaks: [{ cause: 'data' }], kept: [] })
})

test("a library's own leak is named by the component that uses it", () => {
  const { leaks } = verdictOn(ROUTES, [at('listener', { remains: { origin: undefined, library: { name: 'maps' } } })])
  expect(leaks).toMatchObject([
    { signature: 'library(maps):user.jsx#Screen', aliases: expect.arrayContaining(['library(maps):']) },
  ])
})

describe('a holder', () => {
  const library = { library: { name: 'charts' } }

  test('belongs to the thing on its path, however near another is written', () => {
    const things = [at('timer'), at('listener', { key: 'far.ts' })]
    const { leaks } = verdictOn(ROUTES, things, { holders: [holderOf('a', [1, 4], { tallies: [1] })] })
    expect(leaks.map(({ signature, count }) => [signature, count])).toEqual([
      ['timer:a.ts#Screen', 0],
      ['variable:a.ts#held from far.ts#Screen', 2],
    ])
  })

  test('in own code is a leak without growth, and in a library only if its screens pile up', () => {
    const verdictWith = (most, more) =>
      verdictOn(ROUTES, [at('screen', { most })], { holders: [holderOf('a', [1, 4, 7].slice(-most), more)] })
    expect(verdictWith(1)).toMatchObject({ leaks: [{ grows: false, origin: { file: 'a.ts' } }] })
    expect(verdictWith(1, library)).toMatchObject({ leaks: [], kept: [{ grows: false }] })
    expect(verdictWith(Infinity, library)).toMatchObject({ leaks: [{ grows: true }], kept: [] })
  })

  test('in a library is a leak if a user made it and the repeats do not', () => {
    const earlier = {
      leaks: [holderOf('a', [undefined], library)],
      kept: [],
      excused: [],
      doubts: [],
      judged: new Map(),
    }
    expect(verdictOn(ROUTES, [], { earlier, hadUser: true }).leaks).toHaveLength(1)
  })

  test('whose suspect is in a package has the first own line of its path as its origin', () => {
    const [location, own] = [
      { url: '/node_modules/memoize-one/index.js', mapped: true },
      { url: '/select.ts', mapped: true },
    ]
    const leaks = [holderOf('a', [1], { location, path: [{ location: own }, { location }] })]
    const { verdict } = judge({ survival: { leaks, kept: [], excused: [], doubts: [], judged: new Map() } })
    expect(verdict).toMatchObject({
      leaks: [{ origin: own }],
      notes: [expect.stringContaining('Growth was not measured')],
    })
  })
})

test('a verdict that is cut short has only what is proved, and names the rest', () => {
  expect(verdictOn(ROUTES, [at('entry')], { limit: 20 })).toMatchObject({ leaks: [], undecided: ['a'], measured: [] })
})

test('a leak outranks a doubt, and a doubt is no pass', () => {
  const statuses = [
    [[{}], ['?']],
    [[], ['?']],
    [[], []],
  ].map(([leaks, doubts]) => statusOf({ leaks, doubts }))
  expect(statuses).toEqual(['found', 'could-not-judge', 'clean'])
})

test('a leak whose release frees nothing, as another leak holds the same screens, has the size of those screens', () => {
  const holders = [holderOf('a', [2, 5, 8, 10, 11], { tallies: [0], bytes: 5e6 })]
  expect(verdictOn(ROUTES, [at('observer')], { holders }).leaks).toMatchObject([{ growth: { bytes: 1e6 } }])
})

describe("a library's entries for two lines of one function", () => {
  const library = { name: 'editor' }
  const line = (number, more) =>
    at('entry', { key: `a.ts:${number}`, remains: { library, origin: originAt('a.ts', number) }, ...more })
  const holders = [holderOf('a', [1, 4, 7], { library })]
  const linesOf = ({ leaks }) => leaks.map(({ origin }) => origin.line)

  test('are one leak, at the line that adds the most, with no test for a cache', () => {
    const verdict = verdictOn(ROUTES, [line(20), line(52, { amount: 9 })], { holders })
    expect(linesOf(verdict)).toEqual([52])
    expect(verdict.repeats).toBeLessThan(20)
  })

  test('are two leaks if each holds a screen, as two subscriptions do', () => {
    const each = [0, 1].map((tally) => holderOf('a', [1, 4, 7], { library, tallies: [tally], signature: `s${tally}` }))
    expect(linesOf(verdictOn(ROUTES, [line(20), line(52)], { holders: each }))).toEqual([20, 52])
  })

  test('are judged apart if the line that adds the most only fills a bounded cache', () => {
    expect(linesOf(verdictOn(ROUTES, [line(20), line(52, { amount: 9, most: 10 })]))).toEqual([20])
  })
})
