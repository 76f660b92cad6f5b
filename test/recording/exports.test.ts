import { readFileSync } from 'node:fs'
import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { stepLines } from '../../src/cli/step-lines.ts'
import { toMarkdown } from '../../src/recording/exports/markdown.ts'
import { toMermaid } from '../../src/recording/exports/mermaid.ts'
import { literal } from '../../src/recording/exports/script-text.ts'
import { toVitest } from '../../src/recording/exports/tests.ts'
import { HOSTILE } from './hostile.ts'

const recording = JSON.parse(readFileSync(new URL('fixtures/version-1.navscope.json', import.meta.url), 'utf8'))

/** A recording with `text` in every place that takes text. */
const filledWith = (text) => ({
  version: 1,
  start: { errors: [text] },
  steps: [
    { type: 'push', route: text, params: { [text]: text }, expect: `app/${text}`, note: text || '.', errors: [text] },
    { type: text, url: text, answers: [{ guard: 'leave', route: text, answer: true }] },
  ],
})
const anyText = fc.array(fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom(HOSTILE, '`', '``', '\n', '"')))
const forAnyText = (check) =>
  fc.assert(
    fc.property(anyText, (parts) => void check(parts.join(''))),
    { seed: 1 },
  )

test('Markdown has a numbered sentence for each step', () => {
  expect(toMarkdown({ ...recording, steps: recording.steps.slice(1) }, { title: 'No price' }).split('\n')).toEqual([
    '### Steps to reproduce: `No price`',
    '',
    'The recording no longer has the 12 steps that came before these.',
    '',
    '1. Open `moved`. You see `moved`.',
    '2. By the app itself: Go to `item` with `id "new"`. You see `item`.',
    '3. Go back. If asked whether to leave `item`, stay. This is refused.',
    "4. Press the browser's Back button 2 times.",
    '5. Reload the page.',
    '6. Trigger `liked`. Go to other screens. You see `fragile`.',
    '   - **Page error:** `Error: No price (in the start of "fragile")`',
    '7. Do `showBoth`. You see `item`.',
    '8. Open the link `/reset/[redacted:token]`. You see `reset`.',
    '',
    'Secrets left out: `token`.',
    '',
  ])
})

test('in Markdown, no text of the recording stands outside a code span', () => {
  const prose = (text) => toMarkdown(filledWith(text), { title: text }).replace(/(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)/g, '…')
  forAnyText((text) => expect(prose(text)).toBe(prose('plain')))
})

test('Mermaid has a box for each screen and an arrow for each kind of step', () => {
  expect(toMermaid({ version: 1, steps: recording.steps.slice(5, 8) }).split('\n')).toEqual([
    'flowchart LR',
    '  n0(("start"))',
    '  n1["item"]',
    '  n2["fragile"]:::pageError',
    '  n0 -->|"reload 1"| n1',
    '  n1 -->|"batch 2"| n2',
    '  n2 -->|"showBoth 3"| n1',
    '  classDef pageError stroke:#d93025,stroke-width:3px',
    '',
  ])
})

test('in Mermaid, a label holds only letters, digits and character codes', () => {
  const shape = (text) => toMermaid(filledWith(text)).replace(/"(?:[\p{L}\p{N} ,]|#\d+;)+"/gu, '""')
  forAnyText((text) => expect(shape(text)).toBe(shape('plain')))
})

test('in a script, any value reads back as it was, with no directive left in it', () => {
  forAnyText((text) => {
    const json = JSON.stringify({ [text]: [text], ['__proto__']: { text } })
    const source = literal(JSON.parse(json))
    expect(JSON.stringify(runInNewContext(`(${source})`))).toBe(json)
    expect(source).not.toMatch(/[\n\u2028<\u202e]|@vitest|import\./)
  })
})

test('in the terminal, no text starts a line or an escape sequence', () => {
  forAnyText((text) =>
    expect(stepLines(filledWith(text), (_, painted) => painted).join('')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u),
  )
})

test('a navigator that is not named as module#export is refused', () => {
  expect(() => toVitest(recording, { title: '', navigator: './a.ts#nav; evil()' })).toThrow('Name the navigator as')
})
