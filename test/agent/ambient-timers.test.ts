import { expect, test } from 'vitest'
import { AmbientTimers } from '../../src/agent/navigation-replayer/ambient-timers.ts'

const timer = () => {}

/** Whether the timer is still waited for after these screens. `+` sets it, and `!` has it add to the page. */
function isWaitedForAfter(...screens) {
  const timers = new AmbientTimers()
  for (const screen of screens) {
    if (screen.includes('+')) timers.sawSet(timer, 500)?.()
    if (screen.includes('!')) timers.sawEffect()
    timers.sawScreen(screen[0])
  }
  return !!timers.sawSet(timer, 500)
}

test('a timer that three screens in a row set to no effect is not waited for', () => {
  expect(isWaitedForAfter('a+', 'b+', 'c+')).toBe(false)
})

test.each([
  ['one screen sets', ['a+', 'a+', 'a+', 'a+']],
  ['only some screens set', ['a+', 'b', 'c+', 'd+']],
  ['adds to the page', ['a+!', 'b+!', 'c+!', 'd+!']],
])('one that %s is', (_, screens) => expect(isWaitedForAfter(...screens)).toBe(true))
