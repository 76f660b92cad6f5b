import { afterEach, expect, test } from 'vitest'
import { PageRandom } from '../../src/agent/page/page-random.ts'
import { ReplayClock } from '../../src/agent/whole-replayer/clock.ts'

let undo
afterEach(() => undo?.())

test('timers fire early in the order in which they were due, each once, and not after they were cleared', () => {
  const [clock, fired] = [new ReplayClock(undefined), []]
  const scope = {
    setTimeout: (handler, ...rest) => +setTimeout(() => handler(), ...rest),
    setInterval: (handler, ...rest) => +setInterval(() => handler(), ...rest),
    clearTimeout,
    clearInterval,
  }
  undo = clock.watchTimers(scope)
  const interval = scope.setInterval(() => fired.push(`tick ${clock.position}`), 40_000)
  scope.setTimeout((word) => fired.push(`${word} ${clock.position}`), 60_000, 'once')
  scope.clearTimeout(scope.setTimeout(() => fired.push('cleared'), 50_000))
  while (clock.nextDue <= 120_000) clock.fireNext()
  scope.clearInterval(interval)
  expect(fired).toEqual(['tick 40000', 'once 60000', 'tick 80000', 'tick 120000'])
  expect(clock.nextDue).toBe(Infinity)
})

function draws(...counts) {
  const [random, scope] = [new PageRandom(() => 'start'), { Math: { random: Math.random } }]
  random.install(scope)
  return counts.map((count, step) => {
    random.beginStep(() => `step ${step}`)
    return Array.from({ length: count }, () => scope.Math.random())
  })
}

test('a step draws the same however often the step before it drew', () => {
  expect(draws(1, 3)[1]).toEqual(draws(9, 3)[1])
  expect(draws(3, 3)[1]).not.toEqual(draws(3, 3)[0])
})

test('the draws are all different, and spread evenly', () => {
  const [all] = draws(20_000)
  const tenths = Array.from({ length: 10 }, (_, tenth) => all.filter((one) => Math.floor(one * 10) === tenth).length)
  expect(new Set(all).size).toBe(20_000)
  expect(tenths.filter((count) => Math.abs(count - 2_000) > 200)).toEqual([])
})
