import { expect, test } from 'vitest'
import { callerToBlame } from '../../../src/leaks/origins/helpers.ts'
import { Script } from '../../../src/source-maps/scripts.ts'

/** Each `@` marks a frame of the call stack, the innermost first. Gives the index of the one to blame. */
function blamedIn(kind, ...lines) {
  const script = new Script('app.js', lines.join('\n').replaceAll('@', ''), undefined)
  const calls = lines.map((text, line) => script.origin(line, text.indexOf('@')))
  for (const { location } of calls) location.mapped = true
  return callerToBlame(calls, 0, kind)
}

const EVERY = 'function every(ms, work) { const id = @setInterval(work, ms); return () => clearInterval(id) }'

test.for([
  ['drops the undo', 'timer', EVERY, 'function A() { @every(1, f) }'],
  ['keeps the undo and never calls it', 'timer', EVERY, 'function A() { const stop = @every(1, f) }'],
  ['gives the undo to a hook that takes none', 'timer', EVERY, 'const A = () => onMounted(() => @every(1, f))'],
  [
    'has its callback wrapped',
    'listener',
    "function on(f) { @addEventListener('x', (e) => f(e)) }",
    'function A() { @on(g) }',
  ],
  [
    'gets the instance',
    'socket',
    'function chart(el) { const c = @new Chart(el); return c }',
    'function A() { const c = @chart(el) }',
  ],
  [
    'subscribes',
    'entry',
    'function subscribe(f) { all.@add(f); return () => all.delete(f) }',
    'function A() { @subscribe(g) }',
  ],
  [
    'keeps the rows that it is given',
    'data',
    'const rows = @(n) => Array(n)',
    'function A() { window.all = @rows(9) }',
  ],
])('the caller is to blame if it %s', ([, ...args]) => {
  expect(blamedIn(...args)).toBe(1)
})

test.for([
  ['has its undo handed to React', 'timer', EVERY, 'const A = () => useEffect(() => @every(1, f))'],
  [
    'opens something of its own',
    'listener',
    "function track(el) { @addEventListener('x', () => log(el)) }",
    'function A() { @track(el) }',
  ],
  [
    'is a hook that forgets',
    'listener',
    "function useX() { const x = ref(); @addEventListener('x', () => x); return { x } }",
    'function A() { const { x } = @useX() }',
  ],
  [
    'fills a cache of its own',
    'entry',
    'function rowsFor(q) { const r = []; cache.@set(q, r); return r }',
    'function A() { @rowsFor(q) }',
  ],
])('the helper is to blame if it %s', ([, ...args]) => {
  expect(blamedIn(...args)).toBe(0)
})

test('a helper that passes on what another returns is passed over', () => {
  expect(blamedIn('timer', EVERY, 'function poll(f) { return @every(1, f) }', 'function A() { @poll(g) }')).toBe(2)
})
