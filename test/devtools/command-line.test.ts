import { expect, test } from 'vitest'
import { navigatorSource } from '../../src/sources/navigator/navigator-source.ts'
import { adviceOn } from '../../src/devtools/model/prompt/command-fields.ts'
import { complete, parseCommandLine, parsePrompt } from '../../src/devtools/model/prompt/command-line.ts'
import { signedIn } from '../core/app.ts'

test.each([
  ['pop', { type: 'pop' }],
  [' pop  2 ', { type: 'pop', count: 2 }],
  ['push product { repeat: true }', { type: 'push', route: 'product', repeat: true }],
  ['pop -2', { type: 'pop', count: -2 }],
  ['selectTab 1', { type: 'selectTab', index: 1 }],
  [
    'push product { "id": "a } b" } repeat=true',
    { type: 'push', route: 'product', params: { id: 'a } b' }, repeat: true },
  ],
  ['present note as=popover', { type: 'present', route: 'note', as: 'popover' }],
  ['send signedIn {"email":"a"}', { type: 'send', name: 'signedIn', payload: { email: 'a' } }],
  ['finish true', { type: 'finish', result: true }],
  ['buyNow {"id":"1"}', { type: 'buyNow', payload: { id: '1' } }],
  ['/products/1?q=a', { type: 'openLink', url: '/products/1?q=a' }],
  ['shop://products/1', { type: 'openLink', url: 'shop://products/1' }],
  ['{"type":"back"}', { type: 'back' }],
])('%s is read as a command', (line, command) => {
  expect(parseCommandLine(line)).toEqual(command)
})

test.each([
  ['push product {id:1}', '{id:1} is not JSON'],
  ['push product extra', 'Did not expect extra'],
  ['{"route":"product"}', 'needs a "type"'],
])('%s is refused with the cause', (line, cause) => {
  expect(() => parseCommandLine(line)).toThrow(cause)
})

test.each([
  ['pop two', 'pop does not take two. It takes count=.'],
  ['pop cuont=2', 'pop does not take cuont=2. Did you mean "count"?'],
  ['push product repaet=true', 'push does not take repaet=true. Did you mean "repeat"?'],
  ['{"type":"pop","cuont":2}', 'pop does not take cuont. Did you mean "count"?'],
  ['buyNow 42 id=1', 'buyNow does not take id=1. It takes payload=.'],
])('the prompt refuses %s', (line, message) => {
  expect(() => parsePrompt(line, ['pop', 'push', 'buyNow'])).toThrow(message)
})

test("only a command of the app's that has no payload is told to give one", () => {
  const advised = ['buyNow', 'buyNow 1', 'pop', 'buyLater'].filter((line) =>
    adviceOn(parseCommandLine(line), ['buyNow', 'pop']),
  )
  expect(advised).toEqual(['buyNow'])
})

test('the prompt leaves an unknown command for the app to refuse', () => {
  expect(parsePrompt('psuh product', ['push'])).toEqual({ type: 'psuh', route: 'product' })
})

test.each([
  ['popT', ['popTo ', 'popToRoot']],
  ['push pro', ['push product ', 'push profile']],
  ['push product ', ['push product {"id":""}']],
  ['/me/', ['/me/orders']],
  ['pop', []],
])('%s is completed', (line, lines) => {
  const source = navigatorSource(signedIn().nav)
  expect(complete(line, source.commands, source.routes()).map((one) => one.line)).toEqual(lines)
})
