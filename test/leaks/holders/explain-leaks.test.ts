import { describe, expect, test } from 'vitest'
import { madeUpHeap } from '../made-up-heap.ts'

const summaries = (reports) => reports.map((report) => report.summary)
const timer = (heap, callback) =>
  heap.link(heap.natives(heap.root, 'DOMTimer', 'ScheduledAction', 'V8Function'), 1, callback)

test('gives the shortest strong path, with one suspect', async () => {
  const heap = madeUpHeap()
  const model = heap.survivor()
  heap.link(heap.window, 'weakly', model, 'weak')
  const near = heap.link(heap.window, 'near', heap.node('Map'))
  heap.link(heap.link(heap.link(near, 2), 'a'), 'b', model)
  heap.link(near, 1, model)
  expect(await heap.explain()).toEqual({
    leaks: [
      {
        signature: 'variable:globalThis.near',
        cause: 'cache',
        summary: 'held by the Map `globalThis.near`',
        hint: expect.stringMatching(/Delete the entry/),
        pending: false,
        route: 'product',
        count: 1,
        bytes: 16,
        path: [
          { text: 'variable `globalThis.near`: a Map', suspect: true },
          { text: 'entry: an instance of `Model`', suspect: false },
        ],
        nodes: [{ ...heap.finished[0], survivors: [{ ...heap.finished[0].survivors[0], name: 'Model' }] }],
      },
    ],
    kept: [],
    excused: [],
    unexplained: [],
  })
})

test('reports every independent holder, however far', async () => {
  const heap = madeUpHeap()
  const model = heap.survivor()
  heap.link(heap.link(heap.link(heap.link(heap.window, 'far'), 'a'), 'b'), 'c', model)
  heap.link(heap.link(heap.window, 'near', heap.node('Map')), 1, model)
  const { leaks } = await heap.explain()
  expect(leaks.map(({ signature }) => signature)).toEqual(['variable:globalThis.far', 'variable:globalThis.near'])
})

test.for([
  { owner: 'Object', signature: 'variable:held' },
  { owner: 'ComputedRef', signature: 'callback:app.js#read' },
])("the scope of a getter is a module's only if its owner is plain: $owner", async ({ owner, signature }) => {
  const heap = madeUpHeap()
  heap.link(heap.link(heap.window, 'store', heap.node(owner)), 'get value', heap.closure('read', heap.survivor()))
  expect((await heap.explain()).leaks).toMatchObject([{ signature }])
})

describe('a handler on a removed element', () => {
  const OF_VUE = { url: 'http://app.test/node_modules/vue/a.js' }
  const TREE = ['<canvas>', '<div>', '<p>', '<a>']
  const ATTACH = {
    observer: (heap, element, handler) =>
      heap.link(heap.natives(element, 'ResizeObserver', 'V8ResizeObserverCallback'), 1, handler),
    property: (heap, element, handler) => heap.link(element, 'onClick', handler),
    listener: (heap, element, handler) =>
      heap.link(heap.natives(element, 'EventListener', 'V8EventListener'), 1, handler),
  }

  async function explain(tags, how, script) {
    const heap = madeUpHeap()
    const removed = (holder, tag) => heap.link(holder, 1, heap.node(tag, 'native', true))
    const element = tags.reduce(removed, heap.link(heap.window, 'charts', heap.node('Set')))
    ATTACH[how](heap, element, heap.closure('handle', heap.survivor(), script))
    return (await heap.explain()).leaks
  }

  test.for([
    ["a library's, as a property", ['<a>'], 'property', OF_VUE],
    ["a library's, as a listener", ['<a>'], 'listener', OF_VUE],
    ["a library's, as an observer", ['<a>'], 'observer', OF_VUE],
    ["the app's, as a property elsewhere in the tree", TREE, 'property'],
    ["the app's, as a listener elsewhere in the tree", TREE, 'listener'],
  ])('is not blamed if it is %s', async ([, ...shape]) => {
    expect((await explain(...shape)).map(({ signature }) => signature)).toEqual(['variable:globalThis.charts'])
  })

  test("is blamed if it is the app's listener on the held element, as on an event bus", async () => {
    expect(await explain(['<div>'], 'listener')).toMatchObject([{ cause: 'listener' }])
  })

  test("is not blamed in the place of a library's listener that holds the tree", async () => {
    const heap = madeUpHeap()
    const [outer, inner] = ['<div>', '<a>'].map((tag) => heap.node(tag, 'native', true))
    ATTACH.listener(heap, heap.natives(heap.root, 'Window'), heap.closure('onBlur', outer, OF_VUE))
    ATTACH.property(heap, heap.link(outer, 1, inner), heap.closure('handle', heap.survivor()))
    expect(summaries((await heap.explain()).leaks)).toEqual([expect.stringContaining('`onBlur`')])
  })

  test('has a path that shows only the ends of the way through the tree', async () => {
    const [{ path }] = await explain(TREE, 'listener', OF_VUE)
    expect(path.slice(0, 3)).toEqual([
      { text: 'variable `globalThis.charts`: a Set', suspect: true },
      { text: 'entry: removed `<canvas>`', suspect: false },
      { text: 'removed `<a>`', suspect: false },
    ])
  })
})

describe('bystanders', () => {
  /** A React root that shows one component, and the scope of react-dom. */
  function react(heap) {
    const root = heap.link(heap.window, 'container')
    heap.link(root, 'pendingLanes')
    const fiber = heap.link(root, 'current')
    heap.link(fiber, 'childLanes')
    const constructor = heap.link(heap.link(fiber, '__proto__'), 'constructor', heap.node('Fiber', 'closure'))
    return { fiber, scope: heap.link(constructor, 'context', heap.node('system / Context'), 'internal') }
  }
  function virtualNode(heap) {
    const node = heap.link(heap.window, 'hoisted')
    heap.link(node, '__v_isVNode')
    return node
  }

  test('a virtual node that a component has rendered is no bystander', async () => {
    const heap = madeUpHeap()
    const node = virtualNode(heap)
    heap.link(node, 'ctx')
    heap.link(node, 'el', heap.survivor())
    expect((await heap.explain()).leaks).toHaveLength(1)
  })

  function tool(heap) {
    const object = heap.link(heap.window, 'agent')
    return heap.link(object, 'navscope:tooling', object)
  }

  describe.each([
    ['console', 'a handle', (heap, held) => heap.link(heap.root, '7 / DevTools console', held, 'internal')],
    ['react', 'a variable', (heap, held) => heap.link(react(heap).scope, 'x', held, 'context')],
    ['react', 'old props', (heap, held) => heap.link(heap.link(react(heap).fiber, 'alternate'), 'memoizedProps', held)],
    ['react', 'a debug stack', (heap, held) => heap.link(react(heap).fiber, '_debugStack', held)],
    ['vue', 'a static node', (heap, held) => heap.link(virtualNode(heap), 'el', held)],
    ['browser', 'undo', (heap, held) => heap.link(heap.natives(heap.root, 'blink::UndoStack'), 1, held)],
    ['browser', 'focus', (heap, held) => heap.link(heap.natives(heap.root, 'HTMLDocument', 'InternalNode'), 1, held)],
    [
      'extension',
      'its hook',
      (heap, held) => heap.link(heap.link(heap.window, '__REACT_DEVTOOLS_GLOBAL_HOOK__'), 'x', held),
    ],
    [
      'extension',
      'its timer',
      (heap, held) => timer(heap, heap.closure('f', held, { url: 'chrome-extension://a/b.js' })),
    ],
    [
      'driver',
      'its script',
      (heap, held) => heap.link(heap.link(heap.window, 'pw', heap.node('InjectedScript')), 'x', held),
    ],
    ['tooling', 'the agent', (heap, held) => heap.link(tool(heap), 'x', held)],
  ])('%s, through %s', (cause, _, hold) => {
    const heldElement = (heap) => {
      const element = heap.survivor('form', heap.node('<input>', 'native', true))
      hold(heap, element)
      return element
    }

    test('is not blamed on the app', async () => {
      const heap = madeUpHeap()
      heldElement(heap)
      expect(await heap.explain()).toMatchObject({ leaks: [], excused: [{ cause, count: 1 }], unexplained: [] })
    })

    test("does not hide a longer path of the app's", async () => {
      const heap = madeUpHeap()
      const far = 'abcdefgh'.split('').reduce((holder, name) => heap.link(holder, name), heap.window)
      heap.link(far, 'element', heldElement(heap))
      expect(await heap.explain()).toMatchObject({ leaks: [{ cause: 'detached-dom' }], excused: [] })
    })
  })

  test("the current state of a mounted component is the app's", async () => {
    const heap = madeUpHeap()
    heap.link(react(heap).fiber, 'memoizedState', heap.survivor())
    expect((await heap.explain()).leaks).toMatchObject([{ cause: 'component' }])
  })

  describe("a library's store in the state of two mounted components", () => {
    const inLibrary = (heap, name, held) => heap.closure(name, held, { url: 'http://app.test/node_modules/atoms/a.js' })
    async function leaksThrough(contentsOf) {
      const heap = madeUpHeap()
      const store = heap.node()
      heap.link(store, 'read', inLibrary(heap, 'read', contentsOf(heap, heap.survivor())))
      const { fiber } = react(heap)
      for (const [line, one] of [fiber, heap.link(fiber, 'sibling')].entries()) {
        heap.link(one, 'type', heap.closure(`Reader${line}`, heap.node(), { line }))
        heap.link(heap.link(one, 'memoizedState'), 'store', store)
      }
      return (await heap.explain()).leaks
    }

    test("is one leak of the library if it holds the library's own callback", async () => {
      const leaks = await leaksThrough((heap, model) => inLibrary(heap, 'update', model))
      expect(leaks).toMatchObject([{ cause: 'callback', library: { name: 'atoms' } }])
    })

    test.each([
      ['a value', (_, model) => model],
      ["the app's callback", (heap, model) => inLibrary(heap, 'wrap', heap.closure('own', model, { line: 9 }))],
    ])("is the app's leak if it holds %s", async (_, contentsOf) => {
      const [leak] = await leaksThrough(contentsOf)
      expect([leak.cause, leak.library]).toEqual(['component', undefined])
    })
  })

  test("the app's own class is not mistaken for the browser's of that name", async () => {
    const heap = madeUpHeap()
    heap.link(heap.link(heap.window, 'edits', heap.node('UndoStack')), 'last', heap.survivor())
    expect((await heap.explain()).leaks).toMatchObject([{ signature: 'variable:globalThis.edits.last' }])
  })

  test('an app that is itself an extension is blamed for its own code', async () => {
    const heap = madeUpHeap()
    timer(heap, heap.closure('poll', heap.survivor(), { url: 'chrome-extension://a/popup.js' }))
    const constructor = heap.link(heap.link(heap.weakRefs[0], '__proto__'), 'constructor')
    heap.link(constructor, 'context', heap.node('system / NativeContext / chrome-extension://a', 'native'), 'internal')
    expect((await heap.explain()).leaks).toMatchObject([{ cause: 'timer' }])
  })

  test("an event that the app keeps is the app's, though the browser links it to its target", async () => {
    const heap = madeUpHeap()
    const event = heap.link(heap.window, 'lastEvent', heap.node('MouseEvent', 'native'))
    heap.link(event, 1, heap.survivor('form', heap.node('<input>', 'native', true)))
    expect((await heap.explain()).leaks).toMatchObject([{ signature: 'variable:globalThis.lastEvent' }])
  })
})

describe('a WeakMap entry', () => {
  function entry(heap, key, value) {
    const map = heap.link(heap.window, 'extras', heap.node('WeakMap'))
    const table = heap.link(map, 'table', heap.node('', 'array'), 'internal')
    const pair = `part of key (Object @${key}) -> value (Model @${value}) pair in WeakMap (table @${table})`
    heap.link(table, `1 / ${pair}`, value, 'internal')
    heap.link(key, `2 / ${pair}`, value, 'internal')
  }

  test('is blamed when its key is meant to live', async () => {
    const heap = madeUpHeap()
    entry(heap, heap.link(heap.window, 'user'), heap.survivor())
    expect(summaries((await heap.explain()).leaks)).toEqual(['held by the WeakMap `globalThis.extras`'])
  })

  test('is not blamed when its key has leaked', async () => {
    const heap = madeUpHeap()
    entry(heap, heap.link(heap.window, 'last', heap.survivor()), heap.survivor())
    expect((await heap.explain()).leaks).toMatchObject([{ signature: 'variable:globalThis.last', count: 2 }])
  })

  test('holds nothing for the app when only the console has its key', async () => {
    const heap = madeUpHeap()
    entry(heap, heap.link(heap.root, '1 / DevTools console', heap.node(), 'internal'), heap.survivor())
    expect(await heap.explain()).toMatchObject({ leaks: [], excused: [{ cause: 'console' }] })
  })
})

describe('one cause is one report', () => {
  test('named after the node that holds the others', async () => {
    const heap = madeUpHeap()
    const children = [heap.survivor('step'), heap.survivor('step')]
    const flow = heap.survivor('checkout')
    children.forEach((child, index) => heap.link(flow, index, child))
    timer(heap, heap.closure('poll', flow))
    expect((await heap.explain()).leaks).toMatchObject([{ route: 'checkout', count: 3, cause: 'timer' }])
  })

  test('but a second cause is not hidden behind the first', async () => {
    const heap = madeUpHeap()
    const [first, second] = [heap.link(heap.window, 'last', heap.survivor()), heap.survivor()]
    heap.link(first, 'other', second)
    timer(heap, heap.closure('poll', second))
    expect((await heap.explain()).leaks).toMatchObject([{ cause: 'timer' }, { cause: 'variable' }])
  })

  test('whatever the keys of a dictionary', async () => {
    const heap = madeUpHeap()
    const byId = heap.link(heap.window, 'byId')
    for (const key of ['shoes', 'p42']) heap.link(byId, key, heap.survivor(key))
    expect((await heap.explain()).leaks).toMatchObject([{ signature: 'variable:globalThis.byId', count: 2 }])
  })

  test('along a linked list of any length', async () => {
    const heap = madeUpHeap()
    let cell = heap.link(heap.window, 'history')
    for (let i = 0; i < 3000; i++) {
      cell = heap.link(cell, 'next')
      heap.link(cell, 'model', heap.survivor())
    }
    expect((await heap.explain()).leaks).toMatchObject([{ signature: 'variable:globalThis.history', count: 3000 }])
  })

  test('and two minified callbacks of one name are two', async () => {
    const heap = madeUpHeap()
    for (const column of [10, 90]) timer(heap, heap.closure('t', heap.survivor(), { column }))
    expect((await heap.explain()).leaks).toHaveLength(2)
  })
})

test('a request is pending, and hides no lasting holder of the same object', async () => {
  const heap = madeUpHeap()
  const model = heap.survivor()
  const promise = heap.link(heap.natives(heap.root, 'blink::FetchManager::Loader'), 1, heap.node('Promise'))
  heap.link(promise, 'reactions', heap.closure('onResponse', model), 'internal')
  expect((await heap.explain()).leaks).toMatchObject([{ cause: 'request', pending: true }])
  const far = heap.natives(heap.root, 'A', 'B', 'C', 'WebSocket', 'InternalNode', 'EventListener', 'V8EventListener')
  heap.link(far, 1, heap.closure('onMessage', model))
  expect((await heap.explain()).leaks).toMatchObject([{ cause: 'request' }, { cause: 'socket', pending: false }])
})

test('drops what went before the snapshot, and does not call clean what the snapshot lacks', async () => {
  const heap = madeUpHeap()
  heap.survivor('gone', null)
  heap.finished.push({ nodeId: 9, route: 'elsewhere', path: '', survivors: [{ kind: 'model', marker: 'other' }] })
  expect(await heap.explain()).toEqual({ leaks: [], kept: [], excused: [], unexplained: [heap.finished[1]] })
})

test('keeps terminal controls and long text out of a report', async () => {
  const heap = madeUpHeap()
  heap.link(heap.window, `\u001b[2J\n${'x'.repeat(900)}`, heap.survivor())
  const [{ signature, summary, path }] = (await heap.explain()).leaks
  for (const line of [signature, summary, path[0].text]) expect(line).toMatch(/^[ -~…]{20,130}$/)
})

describe('sources', () => {
  const script = 'setInterval(function(){held()},9)'
  const original = '// Prices\nfunction poll() {}'
  // The one mapping takes column 12 of the script to the start of the second line.
  const map = JSON.stringify({
    version: 3,
    sources: ['../src/prices.ts'],
    sourcesContent: [original],
    names: [],
    mappings: 'YACA',
  })
  const mapped = {
    signature: 'timer:prices.ts#poll',
    summary: "held by an interval's callback `poll`",
    location: { url: 'http://app.test/src/prices.ts', file: 'src/prices.ts', line: 2, column: 1, mapped: true },
  }
  async function explain(access) {
    const heap = madeUpHeap()
    timer(heap, heap.closure('', heap.survivor(), { column: 20, url: 'http://app.test/assets/app.js' }))
    return (await heap.explain(access)).leaks[0]
  }
  const serving = (files) => ({ fetchText: async (url) => files[url.replace('http://app.test/assets/', '')] })

  test('a map beside the script', async () => {
    const files = { 'app.js': `${script}\n//# sourceMappingURL=app.js.map`, 'app.js.map': map }
    expect(await explain(serving(files))).toMatchObject(mapped)
  })

  test('an inline map', async () => {
    const files = { 'app.js': `${script}\n//# sourceMappingURL=data:application/json;base64,${btoa(map)}` }
    expect(await explain(serving(files))).toMatchObject(mapped)
  })

  test('a map that only the DevTools Protocol names', async () => {
    const describeScript = (id) => (id === 1 ? { source: script, sourceMapURL: 'hidden.map' } : undefined)
    expect(await explain({ ...serving({ 'hidden.map': map }), describeScript })).toMatchObject(mapped)
  })

  test.each([
    ['no access', {}],
    ['a failing fetch', { fetchText: () => Promise.reject(new Error('offline')) }],
    ['a page in place of the script', { fetchText: async () => '<!doctype html>' }],
    ['a broken map', serving({ 'app.js': `${script}\n//# sourceMappingURL=m`, m: '{"mappings":7}' })],
  ])("with %s, the script's own position", async (_, access) => {
    expect((await explain(access)).location).toMatchObject({
      file: 'assets/app.js',
      line: 1,
      column: 21,
      mapped: false,
    })
  })
})
