import { EventEmitter } from 'node:events'
import { Session } from 'node:inspector/promises'
import { getHeapSnapshot } from 'node:v8'
import { expect, onTestFinished, test } from 'vitest'
import { explainLeaks, readHeapSnapshot } from '../../../src/leaks/holders/index.ts'
import { createWatcher } from '../../../src/leaks/watch/watcher.ts'
import { remember } from './cart-cache.ts'
import { judgeAfterCollection } from '../collect.ts'

class CartModel {
  items = []
}

const emitter = new EventEmitter()
const never = new Promise(() => {})
const timers = []

const leaks = {
  interval(model) {
    const poll = () => model.items.pop()
    timers.push(+setInterval(poll, 3_600_000))
  },
  timeout(model) {
    const expire = () => model.items.pop()
    timers.push(+setTimeout(expire, 3_600_000))
  },
  cache: remember,
  emitter(model) {
    const onSale = () => model.items.pop()
    emitter.on('sale', onSale)
  },
  promise(model) {
    const onDone = () => model.items.pop()
    void never.then(onDone)
  },
  clean() {},
}

function visitAll(watcher) {
  Object.entries(leaks).forEach(([route, leak], nodeId) => {
    const model = new CartModel()
    watcher.watch(nodeId, model, { kind: 'model' })
    leak(model)
    watcher.finish(nodeId, { route, path: route })
  })
}

test("explains leaks in Node's own heap, with scripts from the DevTools Protocol", async () => {
  const session = new Session()
  session.connect()
  onTestFinished(() => {
    session.disconnect()
    for (const timer of timers) clearTimeout(timer)
  })
  const watcher = createWatcher()
  visitAll(watcher)
  const { nodes } = await judgeAfterCollection(watcher)
  const heap = await readHeapSnapshot(getHeapSnapshot())

  const scripts = new Map()
  session.on('Debugger.scriptParsed', ({ params }) => scripts.set(Number(params.scriptId), params))
  await session.post('Debugger.enable')
  const explanation = await explainLeaks(heap, nodes, {
    async describeScript(id) {
      const { scriptSource } = await session.post('Debugger.getScriptSource', { scriptId: String(id) })
      return { ...scripts.get(id), source: scriptSource }
    },
  })

  expect(Object.fromEntries(explanation.leaks.map((leak) => [leak.route, [leak.summary, leak.pending]]))).toEqual({
    interval: ["held by an interval's callback `poll`", false],
    timeout: ["held by a pending timeout's callback `expire`", true],
    cache: ['held by the Map `cartCache`', false],
    emitter: ["held by a subscription's callback `onSale`", false],
    promise: ["held by a pending promise's callback `onDone`", false],
  })
  expect(explanation.leaks.find((leak) => leak.route === 'cache')).toMatchObject({
    signature: 'variable:cart-cache.ts#cartCache',
    location: { file: expect.stringMatching(/test\/leaks\/holders\/cart-cache\.ts$/), line: 4, mapped: true },
    nodes: [{ survivors: [{ kind: 'model', name: 'CartModel' }] }],
  })
  expect(explanation).toMatchObject({ excused: [], unexplained: [] })
  // Judging again keeps the watcher, and so its markers, alive until after the snapshot.
  expect((await judgeAfterCollection(watcher)).nodes).toEqual(nodes)
})
