import { expect, onTestFinished, test, vi } from 'vitest'
import { watchConsole } from '../../src/agent/page/console-errors.ts'

function logged(args) {
  const told = []
  const quiet = vi.spyOn(console, 'error').mockImplementation(() => {})
  const stop = watchConsole((text) => told.push(text), expect.unreachable)
  onTestFinished(() => {
    stop()
    return quiet.mockRestore()
  })
  console.error(...args)
  expect(quiet).toHaveBeenCalledWith(...args)
  return told
}

test.each([
  [['Invalid `%s`. Did you mean `%s`?%s', 'a-b', 'aB', '\n    at p'], 'Invalid `a-b`. Did you mean `aB`?\n    at p'],
  [['%cApp%c %d of %o', 'color: red', '', 3, { all: 4 }, 'left'], 'App 3 of {"all":4} left'],
  [['%s and %s', '%s'], '%s and %s'],
  [['GET /caf%c3%a9'], 'GET /caf%c3%a9'],
  [[{ code: 7 }, '%s', 1], '{"code":7} %s 1'],
])('%j is told as the console shows it', (args, text) => {
  expect(logged(args)).toEqual([text])
})
