import { expect, test } from 'vitest'
import { SourceText } from '../../src/source-maps/source-text.ts'

/** `^` marks the position that a source map gives. */
const at = (marked) => [new SourceText(marked.replace('^', '')), marked.indexOf('^')]

test.each([
  ['^function poll() {}', 'poll'],
  ['export default async function ^poll() {}', 'poll'],
  ['function poll^() {}', 'poll'],
  ['const poll = ^function () {}', 'poll'],
  ['^class Store {}', 'Store'],
  ['class Store { ^async load<T>() {} }', 'load'],
  ['setInterval(^function () {})', undefined],
])('the function in %s is %s', (marked, name) => {
  const [text, offset] = at(marked)
  expect(text.functionNameAt(offset)).toBe(name)
})

test.each([
  ['const onKey = (^event) => go()', true, 'onKey'],
  ['const onKey: Handler<Key> = async (\n  ^event: Key) => go()', true, 'onKey'],
  ['const onKey = ^event => go()', true, 'onKey'],
  ['const onKey = useCallback(() => ^go(), [])', false, 'onKey'],
  ['const onKey = (): void => {\n  ^go() }', false, 'onKey'],
  ['socket.onmessage = ^(event) => go()', true, 'onmessage'],
  ['const stop = subscribe(^event => go())', true, undefined],
  ['const stop = subscribe(() => ^go())', false, undefined],
  ['[{ guard: () => go() }, { ^component: () => import(file) }]', false, 'component'],
  ['const start = () => { ^stop = () => go() }', false, 'start'],
])('the arrow function in %j', (marked, hasParams, name) => {
  const [text, offset] = at(marked)
  expect(text.functionNameAt(text.arrowStart(offset, hasParams))).toBe(name)
})

test('names the top-level declaration around a line, and none for top-level code', () => {
  const text = new SourceText('export const Cart = () => {\n  use()\n}\nstart(() => {\n  go()\n})')
  expect([1, 4].map((line) => text.topLevelNameAt(line))).toEqual(['Cart', undefined])
})

test('names the declarations that a line is under, but no call and no statement', () => {
  const text = new SourceText(`export function Deals() {
  const rows = []
  const connect = useCallback(() => {
    if (rows) {
      open()
    }
  })
  useEffect(() => {
    open()
  })
}`)
  expect([4, 8].map((line) => text.namesAround(line))).toEqual([['Deals', 'connect'], ['Deals']])
})
