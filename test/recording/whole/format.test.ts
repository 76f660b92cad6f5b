import Ajv from 'ajv'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { stepLines } from '../../../src/cli/step-lines.ts'
import { describeStep } from '../../../src/recording/describe.ts'
import { toMarkdown } from '../../../src/recording/exports/markdown.ts'
import { toMermaid } from '../../../src/recording/exports/mermaid.ts'
import { needsNavscope } from '../../../src/recording/exports/test-steps.ts'
import { toPlaywright, toVitest } from '../../../src/recording/exports/tests.ts'
import { tracesSchema } from '../../../src/recording/format.ts'
import { readRecording, RecordingError } from '../../../src/recording/read.ts'
import schema from '../../../src/recording/recording.schema.json' with { type: 'json' }
import { ACTION_FIELDS, ACTION_TYPES } from '../../../src/recording/whole/actions.ts'
import { storedAnswerSchema } from '../../../src/recording/whole/body-edits.ts'
import { navigationOf } from '../../../src/recording/whole/navigation-of.ts'
import { planReplay } from '../../../src/recording/whole/replay-setup.ts'
import { writeRecording } from '../../../src/recording/write.ts'
import { parseAst } from 'vite'
import { HOSTILE } from '../hostile.ts'

const text = readFileSync(new URL('../fixtures/version-2.navscope.json', import.meta.url), 'utf8')
const { version: _, ...clean } = JSON.parse(text)
const read = (content) =>
  readRecording(typeof content === 'object' && !content.length ? JSON.stringify(content) : content, 'bug.json')
const validate = new Ajv({ strictTypes: false }).compile(schema)
const target = { role: 'button', name: 'Save' }

test('the version 2 file reads whole, is written the same, and fits the schema', () => {
  expect(read(text)).toEqual(clean)
  expect(JSON.parse(writeRecording(read(text)))).toEqual({ version: 3, ...clean })
  expect(validate(JSON.parse(text))).toBe(true)
})

test.each([
  ['in a fence, with CRLF', `Steps:\n\`\`\`json\n${text}\`\`\`\nThanks`.replaceAll('\n', '\r\n')],
  ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  [
    'with keys in another case',
    text.replace(/(?<!\\)"(target|fallbacks|role|ledTo|answers|method|viewport|standIns)":/g, (key) =>
      key.toUpperCase(),
    ),
  ],
  ['with types in another case', text.replaceAll('"type":"click"', '"type":"Click"').replaceAll('"POST"', '"post"')],
  ['with unknown fields', text.replaceAll('"target":{', '"mood":1,"target":{"colour":"red",')],
  ['with no version', text.replace('"version": 2,', '')],
])('it reads the same %s', (_, content) => expect(read(content)).toEqual(clean))

test.each([
  [{ steps: [{ type: 'click' }] }, 'step 1 (line 1): "target" is missing'],
  [{ steps: [{ type: 'click', target: {} }] }, '"target" must be an object with one of testId'],
  [{ steps: [{ type: 'type', target }] }, '"text" is missing'],
  [{ steps: [{ type: 'click', target, gaps: 'many' }] }, '"gaps" must be a list'],
  [{ steps: [{ type: 'click', target, ledTo: [{ type: 'push' }] }] }, '"route" is missing'],
  [{ steps: [], start: { url: '//elsewhere.example/' } }, '"start.url" must be an address that begins with one "/"'],
  [{ steps: [], start: { url: '/\t/elsewhere.example/' } }, '"start.url" must be an address'],
  [{ steps: [], answers: [{ method: 'GET' }] }, 'answer 1: "url" is missing'],
])('the reader and the schema both refuse %j', (fields, message) => {
  expect(() => read({ version: 2, ...fields })).toThrow(message)
  expect(validate({ version: 2, ...fields })).toBe(false)
})

test('the schema names every action and field that the reader knows', () => {
  const { action, traces, answer } = schema.definitions
  expect(action.then.properties.type.enum).toEqual(ACTION_TYPES)
  expect(Object.keys(action.then.properties)).toEqual(ACTION_FIELDS)
  expect(Object.keys(traces.properties)).toEqual(Object.keys(tracesSchema.entries))
  expect(Object.keys(answer.properties)).toEqual(Object.keys(storedAnswerSchema.entries))
})

test("in version 1, an app's own command may have the name of an action", () => {
  const recording = read({ version: 1, steps: [{ type: 'submit', target, payload: 1 }] })
  expect(recording).toEqual({ steps: [{ type: 'submit', payload: 1 }] })
})

test('its navigation alone is a version 1 recording', () => {
  const { version, steps } = JSON.parse(writeRecording(navigationOf(read(text))))
  expect([version, steps.map(({ type }) => type)]).toEqual([1, ['openLink', 'openLink', 'openLink', 'browserBack']])
})

const words = fc.oneof(
  fc.string({ unit: 'binary', minLength: 1 }),
  fc.constantFrom(HOSTILE, '```', "'", '\\', '\ud800'),
)
const locator = fc.oneof(
  fc.record({ role: words, name: words }),
  ...['testId', 'name', 'label', 'placeholder', 'text', 'css', 'xpath'].map((way) => fc.record({ [way]: words })),
  fc.record({ text: words, index: fc.nat(3), within: fc.record({ role: words, hasText: words }) }),
)
const traces = {
  note: words,
  gaps: fc.array(words),
  errors: fc.array(words),
  url: words,
  loads: fc.boolean(),
  prompts: fc.array(words),
}
const action = (type, fields = {}) =>
  fc.record(
    { type: fc.constant(type), target: locator, ...fields, ...traces },
    { requiredKeys: ['type', 'target', ...Object.keys(fields)] },
  )
const recording = fc.record({
  start: fc.record({ timeZone: words, storage: fc.record({ local: fc.record({ key: words }) }) }),
  standIns: fc.record({ password: words }),
  steps: fc.array(
    fc.oneof(
      action('click'),
      action('type', { text: words }),
      action('edit', { keys: fc.array(fc.oneof(words, fc.record({ press: words }))) }),
      action('type', { text: words, keys: fc.array(words, { minLength: 1 }) }),
      action('pickFiles', { files: fc.array(fc.record({ name: words, body: words })) }),
      action('press', { key: words }),
      action('choose', { options: fc.array(words) }),
    ),
    { maxLength: 4 },
  ),
  answers: fc.array(fc.record({ method: fc.constant('GET'), url: words, body: words }), { maxLength: 2 }),
})

test('writing and then reading loses nothing', () => {
  const property = fc.property(recording, (given) => {
    expect(read(new TextEncoder().encode(writeRecording(given)))).toEqual(given)
  })
  fc.assert(property, { numRuns: 150, seed: 1 })
})

test('text stays text in an exported test, whose code is the same whatever the text', () => {
  const callsIn = (code) =>
    JSON.stringify(parseAst(code), (key, value) => (/^(start|end|value|raw|regex)$/.test(key) ? undefined : value))
  // A key that Playwright lacks is pressed or typed by another call.
  const stepWith = (field, key) =>
    field === 'key' ? { type: 'press', target, key } : { type: 'type', target, keys: [key] }
  const harmlessText = (field, key) => (needsNavscope(stepWith(field, key)) ? 'é' : 'a')
  const harmless = (given) =>
    JSON.parse(JSON.stringify(given), (key, value) =>
      typeof value === 'string' && !/^(type|method)$/.test(key) ? harmlessText(key, value) : value,
    )
  const property = fc.property(recording, (given) => {
    expect(callsIn(toPlaywright(given, { title: HOSTILE }))).toBe(
      callsIn(toPlaywright(harmless(given), { title: 'a' })),
    )
  })
  fc.assert(property, { numRuns: 150, seed: 1 })
})

test('a mangled file gives an error that names it, or a recording that every export takes', () => {
  const piece = fc.constantFrom(...'{}[]",:\\'.split(''), '', 'null', '-1', '"target":', '"ledTo":', '[]', '{}', '"x"')
  const edit = fc.tuple(fc.nat(text.length), fc.nat(30), piece)
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    let mangled
    try {
      mangled = read(edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text))
    } catch (error) {
      if (error instanceof RecordingError && /bug\.json.*: .+\.$/s.test(error.message)) return
      throw error
    }
    planReplay(mangled, {})
    for (const write of [toPlaywright, toVitest, toMarkdown, toMermaid])
      expect(write(mangled, { title: 't' })).toMatch(/\w/)
  })
  fc.assert(property, { numRuns: 1_500, seed: 1 })
})

test.each([
  ['button[data-test="like-7"]', 'Click like-7'],
  ['my-icon[data-cy="close"]', 'Click close'],
  ['div[id="root"]', 'Click an unnamed part of the page (div[id="root"])'],
  ['li[data-qa="row"] > b', 'Click an unnamed part of the page (li[data-qa="row"] > b)'],
])('the target %s is told by its test id, if that is all it is', (css, words) => {
  expect(describeStep({ type: 'click', target: { css } })).toBe(words)
})

test('a console error is listed without its stack', () => {
  const consoleErrors = ['No ref.\n\nCheck `Row`. \n    at Row (http://localhost/row.js:1:2)\n    at div']
  const recording = { steps: [{ type: 'click', target, consoleErrors }], answers: [] }
  expect(stepLines(recording, (_, text) => text).at(-1)).toMatch(/error: No ref.*Check `Row`.$/)
  expect(toMarkdown(recording, { title: 't' })).toMatch(/No ref.*Check `Row`. ``$/m)
})
