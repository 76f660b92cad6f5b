import { createNavigator, dependency, message, screen, stack } from 'navscope'
import { expect, test } from 'vitest'
import { collect } from '../leaks/collect.ts'

const [ping, cart] = [message('ping'), dependency('cart')]
const doNothing = () => {}

/** An app whose page uses all that a coordinator can register. Every `every`th page is watched. */
function busyApp(every) {
  const watched = []
  const home = screen('home')
  const page = screen('page', {
    enter: () => true,
    start(self) {
      const model = { self, signal: self.id % 10 === 0 && self.signal }
      self.on(ping, () => model)
      self.onShown(() => model)
      self.subscribe(() => !model)
      self.guardLeave(() => !!model)
      self.provide(cart, model)
      if (self.id % every === 0) watched.push(new WeakRef(self), new WeakRef(model))
      return model
    },
  })
  const nav = createNavigator(stack('flow', { root: home, routes: [page] }))
  nav.subscribe(doNothing)
  return { nav, home: nav.find(home), page, watched }
}

async function survivors(watched) {
  await collect()
  return watched.filter((held) => held.deref()).length
}

test('after 100,000 push and pop pairs the heap is flat, and no finished coordinator is reachable', async () => {
  const { nav, home, page, watched } = busyApp(500)
  async function heapAfter(pairs) {
    for (let pair = 0; pair < pairs; pair++) {
      if (pair % 10) home.push(page)
      else void home.ask(page)
      nav.pop()
    }
    await collect()
    return process.memoryUsage().heapUsed
  }
  const warm = await heapAfter(5_000)
  // Four bytes a pair: keeping so much as one pointer for each would show.
  expect((await heapAfter(100_000)) - warm).toBeLessThan(400_000)
  expect([nav.state.nextId, watched.length]).toEqual([105_003, 420])
  expect(await survivors(watched)).toBe(0)
})

test('the page that finished last is free at once, though not while it runs', async () => {
  const { nav, page, watched } = busyApp(1)
  nav.push(page)
  expect(await survivors(watched)).toBe(2)
  nav.pop()
  expect(await survivors(watched)).toBe(0)
})

test('a signal that the app keeps does not hold its coordinator', async () => {
  const { nav, page, watched } = busyApp(1)
  nav.push(page)
  const { signal } = nav.find(page)
  nav.find(page).finish()
  expect([await survivors(watched), signal.aborted]).toEqual([0, true])
})

test('a guard that never answers does not hold the page that waited for it', async () => {
  const { nav, page, watched } = busyApp(1)
  const never = new Promise(doNothing)
  nav.push(page)
  nav.find(page).guardLeave(() => never)
  expect(nav.find(page).finish().status).toBe('queued')
  nav.dispatch({ type: 'pop', force: true })
  expect([await survivors(watched), never]).toEqual([0, expect.any(Promise)])
})
