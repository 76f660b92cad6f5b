import { expect, test, vi } from 'vitest'
import { LoopGuard } from '../../src/sources/causes/loop-guard.ts'

const clock = vi.hoisted(() => ({ time: 0 }))
vi.mock('../../src/bridge/clock.ts', () => ({ now: () => clock.time, nextTask: async () => {} }))

/** Gives the guard 500 commands, each in its own task. Returns the number of the first that is stopped, or 0. */
async function firstStopped({ pause = 5, by = (_turn) => 'app', url = (turn) => (turn % 2 ? '/ping' : '/pong') }) {
  const guard = new LoopGuard()
  for (let turn = 1; turn <= 500; turn++) {
    clock.time += pause
    guard.sawCommand(by(turn), url(turn))
    if (guard.wouldHang(url(turn))) return turn
    await Promise.resolve()
  }
  return 0
}

test('a loop that pauses between its hops is stopped where Chrome would throttle it', async () => {
  expect(await firstStopped({})).toBe(201)
})

test('a loop stays stopped for the rest of its task, in which StrictMode repeats the effect', () => {
  const guard = new LoopGuard()
  for (let turn = 0; turn <= 200; turn++) guard.sawCommand('app', `/${turn % 2}`)
  expect([guard.wouldHang('/0'), guard.wouldHang('/0')]).toEqual([true, true])
})

test('a slide show, a query that follows the pointer, and a redirect after each visit by a tool all go on', async () => {
  expect(await firstStopped({ pause: 100 })).toBe(0)
  expect(await firstStopped({ url: (turn) => `/map?x=${turn}` })).toBe(0)
  expect(await firstStopped({ by: (turn) => (turn % 2 ? 'panel' : 'app') })).toBe(0)
})

test('a loop within one task is stopped after 40 turns', () => {
  const guard = new LoopGuard()
  expect(Array.from({ length: 50 }, () => guard.wouldHang('/ping')).indexOf(true)).toBe(40)
})
