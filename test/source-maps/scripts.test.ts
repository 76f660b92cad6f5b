import { TraceMap } from '@jridgewell/trace-mapping'
import { expect, test } from 'vitest'
import { Script } from '../../src/source-maps/scripts.ts'

test('a module that a build left out of its map is not taken for the module before it or after it', () => {
  const padding = `"${'x'.repeat(500)}"`
  const text = `const a=()=>{f(${padding});go("/a")},b=()=>{f(${padding});go("/b")},c=()=>go("/c");`
  const mappings = [
    [
      [text.indexOf('f('), 0, 4, 0],
      [text.indexOf('go("/c")'), 1, 8, 0],
    ],
  ]
  const script = new Script(
    '/app.js',
    text,
    new TraceMap({ version: 3, sources: ['a.js', 'c.js'], names: [], mappings }),
  )
  const fileOf = (call, lean) => script.originAt(text.indexOf(call), lean).location.file
  expect([fileOf('go("/a")', 'back'), fileOf('go("/a")', 'ahead'), fileOf('go("/c")', 'back')]).toEqual([
    'a.js',
    'a.js',
    'c.js',
  ])
  expect([fileOf('go("/b")', 'back'), fileOf('go("/b")', 'ahead')]).toEqual(['/app.js', '/app.js'])
})
