import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createNavigator, screen, stack } from 'navscope'
import { inspect } from 'navscope/inspect'
import { expectNoLeaks, findLeaks } from 'navscope/testing'
import { expect, onTestFinished, test, vi } from 'vitest'
import { engineOf } from '../../../src/core/navigator.ts'

class CartModel {
  items = []
}

const carts = new Map()

/** An app whose `cart` screen hands its model and coordinator to `onStart`. */
function createApp(onStart = (_model, _self) => {}) {
  const cart = screen('cart', {
    start(self) {
      const model = new CartModel()
      onStart(model, self)
      return model
    },
  })
  const nav = createNavigator(stack('shop', { root: screen('home'), routes: [cart] }))
  const visit = () => {
    nav.push(cart)
    nav.pop()
  }
  onTestFinished(() => carts.clear())
  return { nav, cart, visit }
}

const cacheIt = (model, self) => void carts.set(self.id, model)

test('a clean scenario passes, even if it returns the coordinator that it finished', async () => {
  const { nav, cart } = createApp()
  const scenario = async () => {
    nav.push(cart)
    const coordinator = nav.find(cart)
    nav.pop()
    return coordinator
  }
  await expect(findLeaks(nav, scenario, { grace: 0 })).resolves.toEqual([])
})

test('a leak fails with the screen, the command, the holder and the line', async () => {
  const { nav, visit } = createApp(cacheIt)
  const { message } = await expectNoLeaks(nav, () => [visit(), visit()], { grace: 0 }).catch((error) => error)
  const line =
    readFileSync(import.meta.filename, 'utf8')
      .split('\n')
      .indexOf('const carts = new Map()') + 1
  expect(message).toContain('Leak: cart is held by the Map `carts`')
  expect(message).toContain(`Source     test/automation/testing/find-leaks.test.ts:${line}:7`)
  expect(message).toContain('shop/cart, finished by `pop` (2 times)')
  expect(message).toContain('model `CartModel`')
})

test('a timeout is no leak within the grace period, and is a pending one after it', async () => {
  let timer
  const holdFor = (milliseconds) => (model) => {
    timer = +setTimeout(() => model.items.pop(), milliseconds)
  }
  onTestFinished(() => clearTimeout(timer))
  const short = createApp(holdFor(700))
  expect(await findLeaks(short.nav, short.visit, { grace: 50_000 })).toEqual([])
  const long = createApp(holdFor(3_600_000))
  expect(await findLeaks(long.nav, long.visit, { grace: 0 })).toMatchObject([{ cause: 'timeout', pending: true }])
})

test('what the app hands to `watch` is judged, under its name', async () => {
  const { nav, visit } = createApp((_, self) => void carts.set('chart', self.watch({}, 'chart')))
  const [leak] = await findLeaks(nav, visit, { grace: 0 })
  expect(leak.nodes).toMatchObject([
    { route: 'cart', path: 'shop/cart', finishedBy: 'pop', survivors: [{ kind: 'watched', name: 'chart' }] },
  ])
})

test('a node that was running before the scenario is judged, and disposal finishes it', async () => {
  const { nav, cart } = createApp(cacheIt)
  nav.push(cart)
  const leaks = await findLeaks(nav, () => nav.dispose(), { grace: 0 })
  expect(leaks).toMatchObject([{ cause: 'cache', nodes: [{ route: 'cart', finishedBy: 'dispose' }] }])
})

test("a mock's record of its arguments is not the app's fault", async () => {
  const onStart = vi.fn()
  const { nav, visit } = createApp(onStart)
  expect(await findLeaks(nav, visit, { grace: 0 })).toEqual([])
  expect(onStart.mock.calls[0][0]).toBeInstanceOf(CartModel)
})

test('fake timers do not stop the check, and an interval on them is still a leak', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const { nav, visit } = createApp((model) => {
    const poll = () => model.items.pop()
    setInterval(poll, 1_000)
  })
  const leaks = await findLeaks(nav, visit, { grace: 0 })
  expect(leaks).toMatchObject([{ route: 'cart', summary: expect.stringContaining('`poll`') }])
})

test('a baseline accepts its leaks', async () => {
  const { nav, visit } = createApp(cacheIt)
  const baseline = join(import.meta.dirname, '../fixtures/baseline-v1.json')
  expect(await findLeaks(nav, visit, { grace: 0, baseline })).toEqual([])
})

test("the app's own inspect() gets its hooks back", async () => {
  const { nav, visit } = createApp()
  onTestFinished(inspect(nav))
  const { tooling } = engineOf(nav)
  await expectNoLeaks(nav, visit)
  expect(engineOf(nav).tooling).toBe(tooling)
})

test('a scenario that finishes nothing proves nothing', async () => {
  const { nav, cart } = createApp()
  await expect(expectNoLeaks(nav, () => nav.push(cart))).rejects.toThrow('The scenario finished no node.')
})

test("wrong arguments are named, and the scenario's own error comes through", async () => {
  const { nav, visit } = createApp()
  await expect(findLeaks({}, visit)).rejects.toThrow('must be the navigator')
  await expect(findLeaks(nav)).rejects.toThrow('must be a function that navigates')
  await expect(findLeaks(nav, visit, { grace: NaN })).rejects.toThrow('number of milliseconds')
  await expect(findLeaks(nav, () => Promise.reject(new Error('No network')))).rejects.toThrow('No network')
  expect(engineOf(nav).tooling).toBeUndefined()
})
