import { EventEmitter } from 'node:events'
import { setTimeout as pause } from 'node:timers/promises'
import { createNavigator, screen, stack } from 'navscope'
import { expect, onTestFinished, test, vi } from 'vitest'
import { withAgent } from '../../../src/automation/testing/connect-in-process.ts'
import { explainSurvivors } from '../../../src/automation/leaks/evidence/explain-survivors.ts'
import { LeakChecker } from '../../../src/automation/leaks/evidence/leak-checker.ts'
import { planVisits } from '../../../src/automation/explore/plan-visits.ts'
import { processHeap } from '../../../src/automation/leaks/evidence/process-heap.ts'
import { Watchdog } from '../../../src/automation/browser/watchdog.ts'

const kept = []
const sharedStore = { listeners: [] }

/** Visits a screen whose model comes from `start`, and gives `work` a checker with that heap. */
function afterVisit(start, heap, work) {
  const page = screen('page', { start })
  const nav = createNavigator(stack('app', { root: screen('home'), routes: [page] }))
  onTestFinished(() => {
    kept.length = 0
    sharedStore.listeners.length = 0
  })
  return withAgent(nav, (agent) => {
    nav.push(page)
    nav.pop()
    return work(new LeakChecker(agent, { ...processHeap, ...heap }))
  })
}

const keep = () => kept[kept.push({}) - 1]

test('no snapshot is taken when nothing survives', async () => {
  const explain = vi.fn()
  const verdict = await afterVisit(
    () => ({}),
    { explain },
    (checker) => checker.check(),
  )
  expect(verdict).toMatchObject({ leaks: [], kept: [], excused: [], doubts: [], judged: new Map([['page', 1]]) })
  expect(explain).not.toHaveBeenCalled()
})

test('more finished nodes than the watcher holds put that check in doubt, and not the next', async () => {
  const page = screen('page')
  const nav = createNavigator(stack('app', { root: screen('home'), routes: [page] }))
  await withAgent(nav, async (agent) => {
    const checker = new LeakChecker(agent, processHeap)
    for (let count = 0; count < 10_005; count++) {
      nav.push(page)
      nav.pop()
    }
    expect((await checker.check(0)).doubts).toContainEqual(expect.stringMatching(/^5 finished nodes were not judged/))
    expect((await checker.check(0)).doubts).toEqual([])
  })
})

test('without a confirmed collection, nothing is judged', async () => {
  const derefs = vi.spyOn(WeakRef.prototype, 'deref').mockReturnValue({})
  onTestFinished(() => derefs.mockRestore())
  const verdict = await afterVisit(
    () => ({}),
    { collect: async () => {} },
    (checker) => checker.check(0),
  )
  expect(verdict).toMatchObject({ leaks: [], doubts: [expect.stringContaining('No garbage collection was confirmed')] })
  expect(verdict.judged.size).toBe(0)
})

test('a survivor that the snapshot does not explain is a doubt', async () => {
  const explain = async (nodes) => ({ leaks: [], kept: [], excused: [], unexplained: nodes })
  const verdict = await afterVisit(keep, { explain }, (checker) => checker.check(0))
  expect(verdict.doubts).toEqual([expect.stringContaining('does not show what holds app/page')])
})

/** The collections that follow a first snapshot, of which `slow` uses up the grace period, timed from its end. */
async function looksAfterSlow(slow, grace = 600) {
  const looks = []
  let takenAt
  async function explain(nodes, onTaken) {
    if (slow === 'taking') await pause(grace)
    takenAt = performance.now()
    onTaken()
    if (slow === 'reading') await pause(grace)
    return { leaks: [], kept: [], excused: [], unexplained: nodes }
  }
  async function collect() {
    if (takenAt) looks.push(performance.now() - takenAt)
    await processHeap.collect()
  }
  await afterVisit(keep, { explain, collect }, (checker) => checker.check(grace))
  return looks
}

test('an app that stood still for all of the grace period gets half of it again', async () => {
  // A timer may fire a little early.
  expect((await looksAfterSlow('taking')).at(-1)).toBeGreaterThan(290)
})

test('the time in which the snapshot is read counts as grace, since the app runs then', async () => {
  expect(await looksAfterSlow('reading')).toHaveLength(1)
})

test('a leak is reported once, however often the check runs', async () => {
  const counts = await afterVisit(keep, {}, async (checker) => [
    (await checker.check(0)).leaks.length,
    (await checker.check(0)).leaks.length,
  ])
  expect(counts).toEqual([1, 0])
})

test('a model that is a constant of its module is no leak, but what it keeps of the screen is', async () => {
  function start(self) {
    const onChange = () => self.pop()
    sharedStore.listeners.push(onChange)
    return sharedStore
  }
  expect(await afterVisit(start, {}, (checker) => checker.check(0))).toMatchObject({
    leaks: [{ cause: 'subscription', nodes: [{ survivors: [{ kind: 'coordinator' }] }] }],
    excused: [{ cause: 'shared', summary: 'sharing the constant `sharedStore`' }],
  })
})

test('a snapshot that is cut short is named as such, and leaves no listener', async () => {
  const session = new EventEmitter()
  session.send = async () => session.emit('HeapProfiler.addHeapSnapshotChunk', { chunk: '{"snapshot":{"meta":' })
  await expect(explainSurvivors(session, [])).rejects.toThrow(/truncated.*Take a new one/)
  expect(session.eventNames()).toEqual([])
})

test('a page that does not answer fails the wait, and every later one', async () => {
  const watchdog = new Watchdog(new EventEmitter(), 10)
  await expect(watchdog.guard(new Promise(() => {}))).rejects.toThrow('did not answer within 0.01 s')
  await expect(watchdog.guard(Promise.resolve())).rejects.toThrow('did not answer')
})

test('shards share out the routes, each to one, and a mistyped route is named', () => {
  const routes = [
    { name: 'app', routes: ['a', 'b', 'c'] },
    ...['home', 'a', 'b', 'c'].map((name) => ({ name, routes: ['a'] })),
  ]
  const names = (list) => list.map(({ name }) => name)
  const plans = [1, 2].map((index) => planVisits(routes, 'app', { shard: { index, total: 2 } }))
  expect(plans.map(({ chosen }) => names(chosen))).toEqual([
    ['home', 'b'],
    ['a', 'c'],
  ])
  expect(plans.map(({ groups }) => groups.map(names))).toEqual([[['b']], [['a', 'c']]])
  expect(() => planVisits(routes, 'app', { skip: ['hoem'] })).toThrow('no route "hoem". Did you mean "home"?')
})
