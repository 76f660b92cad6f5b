import { expect, test } from 'vitest'
import { createWatcher } from '../../../src/leaks/watch/watcher.ts'
import { collect, judgeAfterCollection } from '../collect.ts'

const at = { route: 'product', path: 'app/product', commandSeq: 7 }
const model = { kind: 'model' } as const
const clean = { status: 'judged', nodes: [], unjudged: 0 }
const survivingIds = async (watcher) => (await judgeAfterCollection(watcher)).nodes.map((node) => node.nodeId)

test('reports what outlives its node as plain JSON, and no more once it is let go', async () => {
  const watcher = createWatcher()
  const kept = [{}]
  watcher.watch(1, kept[0], { kind: 'model', name: 'Product' })
  watcher.watch(1, {}, { kind: 'coordinator' })
  expect(await judgeAfterCollection(watcher)).toEqual(clean)
  watcher.finish(1, at)
  const judgement = await judgeAfterCollection(watcher)
  expect(judgement).toEqual({
    ...clean,
    nodes: [{ nodeId: 1, ...at, survivors: [{ kind: 'model', name: 'Product', marker: expect.any(String) }] }],
  })
  expect(JSON.parse(JSON.stringify(judgement))).toStrictEqual(judgement)
  kept.pop()
  expect(await judgeAfterCollection(watcher)).toEqual(clean)
})

test('cannot judge without a collection, or twice on one ticket', async () => {
  const watcher = createWatcher()
  expect(watcher.judge(watcher.arm())).toEqual({ status: 'could-not-judge', reason: expect.stringMatching(/control/) })
  const ticket = watcher.arm()
  await collect()
  expect(watcher.judge(ticket)).toEqual(clean)
  expect(watcher.judge(ticket)).toEqual({ status: 'could-not-judge', reason: expect.stringMatching(/Arm again/) })
})

test('two clients can judge at once', async () => {
  const watcher = createWatcher()
  const tickets = [watcher.arm(), watcher.arm()]
  await collect()
  expect(tickets.map((ticket) => watcher.judge(ticket))).toEqual([clean, clean])
})

test('does not blame what finished or was handed in after arming', async () => {
  const watcher = createWatcher()
  const kept = [{}]
  watcher.watch(1, kept[0], model)
  watcher.finish(2, at)
  const ticket = watcher.arm()
  await collect()
  kept.pop()
  watcher.finish(1, at)
  watcher.watch(2, {}, model)
  expect(watcher.judge(ticket)).toEqual(clean)
})

test('judges an object handed in after its node was collected', async () => {
  const watcher = createWatcher()
  watcher.watch(1, {}, model)
  watcher.finish(1, at)
  expect(await survivingIds(watcher)).toEqual([])
  watcher.watch(1, globalThis, { kind: 'element' })
  expect(await survivingIds(watcher)).toEqual([1])
})

test('a shared object leaks only when its last node has finished, and then once', async () => {
  const watcher = createWatcher()
  for (const nodeId of [1, 2, 3]) watcher.watch(nodeId, globalThis, model)
  watcher.finish(3, at)
  watcher.finish(2, at)
  expect(await survivingIds(watcher)).toEqual([])
  watcher.finish(1, at)
  expect(await survivingIds(watcher)).toEqual([1])
})

test('an object that a later node takes up is no leak while that node runs', async () => {
  const watcher = createWatcher()
  watcher.watch(1, globalThis, model)
  watcher.finish(1, at)
  watcher.watch(2, globalThis, model)
  expect(await survivingIds(watcher)).toEqual([])
  watcher.finish(2, at)
  expect(await survivingIds(watcher)).toEqual([2])
})

test.each([
  [1, 2],
  [2, 1],
])('what nested finished nodes both hand in belongs to the inner one (%i first)', async (...order) => {
  const watcher = createWatcher()
  for (const nodeId of order) watcher.finish(nodeId, at)
  for (const nodeId of order) watcher.watch(nodeId, globalThis, { kind: 'component' })
  expect(await survivingIds(watcher)).toEqual([2])
})

test('tells when the last object of a finished node goes, without being asked to judge', async () => {
  const told = []
  const watcher = createWatcher({ onCollected: (nodeId) => told.push(nodeId) })
  const kept = [{}]
  watcher.finish(1, at)
  watcher.watch(1, kept[0], model)
  watcher.watch(1, {}, model)
  watcher.watch(2, {}, model)
  watcher.finish(2, at)
  watcher.watch(3, {}, model)
  await expect.poll(() => collect().then(() => told), { timeout: 30_000 }).toEqual([2])
  kept.pop()
  await expect.poll(() => collect().then(() => told), { timeout: 30_000 }).toEqual([2, 1])
  expect(await survivingIds(watcher)).toEqual([])
})

test('ignores a model that is not an object', async () => {
  const watcher = createWatcher()
  for (const value of [undefined, null, 3, 'text']) watcher.watch(1, value, model)
  watcher.finish(1, at)
  expect(await judgeAfterCollection(watcher)).toEqual(clean)
})

test('past its limit it keeps the oldest and counts the rest', async () => {
  const watcher = createWatcher({ limit: 2 })
  const kept = [{}, {}, {}, {}, {}]
  kept.forEach((object, nodeId) => {
    watcher.watch(nodeId, object, model)
    watcher.finish(nodeId, at)
  })
  expect(await judgeAfterCollection(watcher)).toMatchObject({ nodes: [{ nodeId: 0 }, { nodeId: 1 }], unjudged: 3 })
  expect(kept).toHaveLength(5)
})

test('two watchers give one object different markers', async () => {
  const markers = []
  for (const watcher of [createWatcher(), createWatcher()]) {
    watcher.watch(1, globalThis, model)
    watcher.finish(1, at)
    markers.push((await judgeAfterCollection(watcher)).nodes[0].survivors[0].marker)
  }
  expect(markers[0]).not.toBe(markers[1])
})
