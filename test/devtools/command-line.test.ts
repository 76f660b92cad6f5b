import { expect, test } from 'vitest'
import { navigatorSource } from '../../src/sources/navigator/navigator-source.ts'
import { complete, parseCommandLine } from '../../src/devtools/model/command-line.ts'
import { signedIn } from '../core/app.ts'

test.each([
  ['pop', { type: 'pop' }],
  [' pop  2 ', { type: 'pop', count: 2 }],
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
  ['popT', ['popTo ', 'popToRoot']],
  ['push pro', ['push product ', 'push profile']],
  ['push product ', ['push product {"id":""}']],
  ['/me/', ['/me/orders']],
  ['pop', []],
])('%s is completed', (line, lines) => {
  const source = navigatorSource(signedIn().nav)
  expect(complete(line, source.commands, source.routes()).map((one) => one.line)).toEqual(lines)
})
