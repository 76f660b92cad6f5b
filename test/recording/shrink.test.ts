import fc from 'fast-check'
import { expect, test } from 'vitest'
import { shrinkSteps } from '../../src/recording/shrink.ts'

const stepsNamed = (names) => names.map((route) => ({ type: 'push', route: `${route}` }))

test('what is left still fails, and fails no more without any one of its steps', async () => {
  const names = fc.array(fc.nat(6), { minLength: 1, maxLength: 40, size: 'max' })
  const property = fc.asyncProperty(names, fc.func(fc.boolean()), async (given, failsToo) => {
    const all = stepsNamed(given)
    const fails = (steps) => steps.length === all.length || (steps.length > 2 && failsToo(steps))
    const left = await shrinkSteps(all, async (steps) => (fails(steps) ? steps : undefined))
    expect(fails(left)).toBe(true)
    expect(left.filter((_, index) => fails(left.toSpliced(index, 1)))).toEqual([])
  })
  await fc.assert(property, { seed: 1 })
})

test('three steps are found among a thousand in far fewer runs than there are steps', async () => {
  const needed = stepsNamed([17, 500, 998])
  let runs = 0
  const left = await shrinkSteps(stepsNamed([...Array(1_000).keys()]), async (steps) => {
    runs++
    return needed.every(({ route }) => steps.some((step) => step.route === route)) ? steps : undefined
  })
  expect(left).toEqual(needed)
  expect(runs).toBeLessThan(100)
})

test('a detour goes as a whole, where neither of its steps can go alone', async () => {
  const [there, back] = [
    { type: 'push', route: 'a', expect: 'a' },
    { type: 'pop', expect: 'home' },
  ]
  const fault = { type: 'send', name: 'fault', expect: 'home' }
  const isBalanced = (steps) => steps.includes(there) === steps.includes(back)
  const attempt = async (steps) => (isBalanced(steps) && steps.includes(fault) ? steps : undefined)
  expect(await shrinkSteps([fault, there, back], attempt, { startPath: 'home' })).toEqual([fault])
})

test('once the time is up, the shortest so far is given', async () => {
  const steps = Array.from({ length: 64 }, (_, index) => ({ type: 'pop', count: index + 1 }))
  let attempts = 0
  const attempt = async (some) => {
    attempts++
    return some.includes(steps[40]) ? some : undefined
  }
  const best = await shrinkSteps(steps, attempt, { isOutOfTime: () => attempts >= 2 })
  expect([attempts, best]).toEqual([2, steps.slice(32)])
})
