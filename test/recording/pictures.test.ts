import Ajv from 'ajv'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { toHtml } from '../../src/recording/exports/html.ts'
import { PartTable } from '../../src/recording/pictures/part-table.ts'
import { readRecording } from '../../src/recording/read.ts'
import schema from '../../src/recording/recording.schema.json' with { type: 'json' }
import { redactParts } from '../../src/recording/secrets/in-pictures.ts'
import { secretLabels } from '../../src/recording/secrets/labels.ts'
import { Redactor } from '../../src/recording/secrets/redactor.ts'
import { ALL_PICTURES, strikeOut } from '../../src/recording/secrets/strike.ts'
import { writeRecording } from '../../src/recording/write.ts'
import { HOSTILE } from './hostile.ts'

const json = JSON.stringify
const tag = (name, ...children) => [name, {}, ...children]
const click = { type: 'click', target: { role: 'button', name: 'Go' } }

/** A recording with a step for each page, a second apart. */
function recordingOf(...pages) {
  const table = new PartTable()
  const add = (node) => (Array.isArray(node) ? table.add([node[0], node[1], ...node.slice(2).map(add)]) : node)
  const steps = pages.map((page, index) => {
    const time = 1_000 * (index + 1)
    return { ...click, time, picture: { time, root: table.numberOf(tag('html', add(page))) } }
  })
  return { start: { url: '/' }, steps, answers: [], pictureParts: table.takeAdded().parts }
}

function textOf({ pictureParts }, child) {
  if (typeof child === 'string') return child
  const node = typeof child === 'number' ? pictureParts[child] : child
  return node
    .slice(2)
    .map((inner) => textOf({ pictureParts }, inner))
    .join('')
}
const textsIn = (recording) =>
  recording.steps.map(({ picture }) => (picture.root === undefined ? undefined : textOf(recording, picture.root)))

const rows = (count) => Array.from({ length: count }, (_, at) => tag('li', `Row ${at}`))

test.each([
  ['at its end', (count) => rows(count)],
  ['at its start', (count) => rows(count).reverse()],
])('a list that grows %s takes room by its rows, and not by its rows times its steps', (_, listOf) => {
  const record = (steps) => recordingOf(...Array.from({ length: steps }, (_, at) => tag('ul', ...listOf(at + 1))))
  const [few, many] = [record(100), record(1_000)]
  expect(textsIn(many).at(-1)).toBe(
    listOf(1_000)
      .map((row) => row[2])
      .join(''),
  )
  expect(writeRecording(many).length / writeRecording(few).length).toBeLessThan(12)
})

describe('a file', () => {
  const recording = recordingOf(tag('p', HOSTILE), tag('ul', ...rows(100)))
  recording.steps[0].note = `${HOSTILE} <!--`
  const page = toHtml(recording, { title: HOSTILE, viewer: '<!doctype html><!--content--><script>"</p>"</script>' })

  test('with pictures reads as it was written, and fits the schema', () => {
    const text = writeRecording(recording)
    expect(readRecording(text, 'a.json')).toEqual(recording)
    expect(new Ajv({ strict: false }).validate(schema, JSON.parse(text))).toBe(true)
  })

  test.each([
    ['as it was written', page],
    ['with CRLF and a byte-order mark', Buffer.from(`\ufeff${page.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\ufeff${page}`, 'utf16le')],
    [
      'as a browser saves it',
      page.replace('<!doctype html>', '<!DOCTYPE html>\n<!-- saved from url=(0014)about:internet -->\n<html>'),
    ],
  ])('that is a web page is the same recording %s', (_, content) => {
    expect(readRecording(content, 'a.html')).toEqual(recording)
  })

  test("that is a web page has none of its user's text as markup", () => {
    expect(page.match(/<\/?script|<img|<!--/g)).toEqual(['<script', '</script', '<script', '</script'])
  })

  test.each([
    [page.slice(0, page.indexOf('Row 50')), /Part of it was lost: get the whole file/],
    ['<!doctype html><title>Sign in</title>', /a web page with no recording in it.* Choose a file that Navscope saved/],
  ])('that is cut short, or another web page, says so', (content, message) => {
    expect(() => readRecording(content, 'a.html')).toThrow(message)
  })

  const doubling = Array.from({ length: 60 }, (_, at) => (at ? tag('div', at - 1, at - 1) : tag('p', 'x')))
  const chain = Array.from({ length: 20_000 }, (_, at) => (at ? tag('div', at - 1) : tag('p')))
  test.each([
    ['holds itself', [tag('div', 0)]],
    ['lacks a part', [tag('div', 7)]],
    ['unfolds without end', doubling],
    ['is deeper than any page', chain],
  ])('whose picture %s opens without that picture, and says why', (_, pictureParts) => {
    const steps = [{ ...click, picture: { time: 1, root: pictureParts.length - 1 } }]
    const read = readRecording(json({ version: 3, steps, pictureParts }), 'a.json')
    expect(read).toEqual({
      answers: [],
      steps: [{ ...click, picture: { time: 1, lacks: [expect.stringContaining('damaged')] } }],
    })
  })

  test('with a part that is no node is refused', () => {
    expect(() => readRecording(json({ version: 3, steps: [], pictureParts: [['p', { id: 1 }]] }), 'a.json')).toThrow(
      '"pictureParts.0" must be a list of a tag, its attributes and its children',
    )
  })
})

describe('the redactor', () => {
  const secret = fc
    .string({ unit: fc.constantFrom(...'a7 &#=?/%+"\\{<é'.split('')), maxLength: 4 })
    .map((middle) => `Zq81${middle}Xv52`)
  const box = (text) => ['div', { class: 'box '.repeat(60) }, text]
  const PLACES = [
    (text) => tag('p', `It is ${text}.`),
    (text) => tag('p', text.slice(0, 3), tag('mark', text.slice(3, 6)), text.slice(6)),
    (text) => tag('div', ...Array.from(text, box)),
    (text) => ['input', { value: text }],
    (text) => ['div', { title: text, id: text, class: text, 'data-user': json({ name: text }) }],
    (text) => ['div', { style: `--name: ${json(text)}` }],
    (text) => tag('style', tag('#css', `p::after { content: ${json(text)} }`)),
    (text) => tag('canvas', ['#file', { type: 'image/webp', drawn: Array.from(text).join('\n') }, 'Zq81']),
    (text) =>
      tag('img', [
        '#file',
        { type: 'image/svg+xml' },
        `<svg><text>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text></svg>`,
      ]),
  ]

  test('finds a known secret wherever a page can show it, also in pieces', () => {
    const property = fc.property(
      secret,
      fc.constantFrom(...PLACES),
      fc.constantFrom('found', 'typed', 'struck'),
      (value, place, origin) => {
        const { steps, pictureParts } = recordingOf(place(value))
        const redactor = new Redactor()
        redactor.hide('password', value, origin)
        const clean = { steps, pictureParts: redactParts(redactor, pictureParts, [steps[0].picture.root]) }
        expect(json(clean) + textsIn(clean)).not.toMatch(/Zq8|v52/i)
      },
    )
    fc.assert(property, { numRuns: 500, seed: 1 })
  })

  test('learns a secret from a field or an attribute, and takes no word of the markup for one', () => {
    const page = tag(
      'body',
      tag('code', 'Zq81fieldXv52 Zq81attributeXv52'),
      ['p', { class: 'token', 'data-token': 'keyword', 'data-csrf-token': 'Zq81attributeXv52' }, 'keyword'],
      ['input', { value: 'Zq81fieldXv52', ':secret': 'apiKey' }],
      ['input', { value: 'tea', ':secret': 'password' }],
    )
    const [redactor, { pictureParts }] = [new Redactor(), recordingOf(page)]
    const text = json(redactParts(redactor, pictureParts, []))
    expect(text).not.toMatch(/Zq81|"tea"|:secret/)
    expect(text).toContain('"data-token":"keyword"')
    expect(redactor.known.all.map(({ key }) => key).sort()).toEqual(['apiKey', 'data-csrf-token'])
  })
})

describe('a strike', () => {
  const styled = tag('body', tag('style', tag('#css', '.order { order: 1 }')), [
    'p',
    { class: 'order' },
    'Your order, Ann\u00a0',
    tag('b', 'Lee'),
  ])

  test('takes a value out of the texts of pictures, and leaves their styles whole', () => {
    const struck = ['order', 'Ann Lee'].reduce(strikeOut, recordingOf(styled))
    expect(textsIn(struck)).toEqual(['.order { order: 1 }Your [redacted:struck], •••\u00a0•••'])
    expect(json(struck)).toContain('"class":"order"')
  })

  test('of one picture, or of all, leaves nothing of what only those showed', () => {
    const recording = recordingOf(tag('p', 'One'), tag('p', 'Two'), tag('p', 'Three'))
    const struck = strikeOut(recording, { pictures: [2_000, 2_000] })
    expect(textsIn(struck)).toEqual(['One', undefined, 'Three'])
    expect(json(struck)).not.toContain('Two')
    expect(writeRecording(strikeOut(recording, ALL_PICTURES))).not.toMatch(/One|Three|pictureParts/)
  })

  test('of an answer takes the pictures that may show it', () => {
    const recording = recordingOf(tag('p', 'Loading'), tag('p', 'Salary: 70'))
    recording.answers = [{ time: 1_500, method: 'GET', url: '/pay', body: '70' }]
    expect(textsIn(strikeOut(recording, 0))).toEqual(['Loading', undefined])
  })
})

test("a secret is named by its field's label", () => {
  const type = (label, key) => ({ type: 'type', target: { label }, text: `[redacted:${key}]` })
  const steps = [
    type('Password', 'password'),
    type('New password', 'password2'),
    type('Password', 'password3'),
    type('Street', 'struck2'),
  ]
  expect(['password', 'password2', 'password3', 'struck2', 'token'].map(secretLabels({ steps }))).toEqual([
    'Password (step 1)',
    'New password',
    'Password (step 3)',
    'Street',
    'token',
  ])
})
