import fc from 'fast-check'
import { expect, test } from 'vitest'
import { stepWithSecrets } from '../../../src/recording/secrets/giving-secrets.ts'
import { redactedKeys } from '../../../src/recording/secrets/placeholders.ts'
import { strikeOut, withStrikes } from '../../../src/recording/secrets/strike.ts'
import { AnswerBook } from '../../../src/recording/whole/answers/answer-book.ts'
import { contentsOf } from '../../../src/recording/whole/contents.ts'
import { planReplay } from '../../../src/recording/whole/replay-setup.ts'

const json = JSON.stringify
const typing = (text, more?) => ({ type: 'type', target: { label: 'Search' }, text, ...more })
const answer = (url, body) => ({ method: 'GET', url, body: json(body) })
const beginningsOf = (text) => Array.from(text, (_, at) => text.slice(0, at + 1))

const INTO_URL = [
  (text) => `/search?q=${encodeURIComponent(text)}&page=1`,
  (text) => `/?${new URLSearchParams({ name: text.toLowerCase() }).toString()}`,
  (text) => `/search/${encodeURIComponent(text)}`,
]

test('no beginning of a struck value stays, where the app put it into URLs and answers key by key', () => {
  const value = fc
    .array(fc.constantFrom(...'ab7 @.é&'.split('')), { minLength: 2, maxLength: 8 })
    .map((rest) => `Qz${rest.join('')}y`)
  const property = fc.property(
    value,
    fc.constantFrom('', 'to '),
    fc.constantFrom(...INTO_URL),
    (struck, before, toUrl) => {
      const texts = beginningsOf(before + struck)
      const ledTo = texts.map((text) => ({ type: 'openLink', url: toUrl(text), params: { q: text } }))
      const answers = texts.map((text) =>
        answer(`/api${toUrl(text)}`, { query: text.toUpperCase(), hint: `Nothing for ${text}.` }),
      )
      const whole = strikeOut({ steps: [typing(before + struck, { ledTo })], answers }, struck)
      const navigation = strikeOut({ steps: ledTo }, struck)
      // The first letter is in no key of the format but these.
      expect(json([whole, navigation]).replace(/"q":|"query|\\"query|\?q=/g, '')).not.toMatch(/q/i)
      expect(redactedKeys(navigation)).toEqual([])
    },
  )
  fc.assert(property, { numRuns: 300, seed: 1 })
})

test('a strike finds part of a value, and numbers stay numbers', () => {
  const phone = { phone: '+48 555 600 123', plain: 48555600123, price: 1600 }
  const struck = strikeOut({ steps: [typing('555600123')], answers: [answer('/me', phone)] }, '600')
  expect(struck.steps[0].text).toBe('555[redacted:struck]123')
  expect(JSON.parse(struck.answers[0].body)).toEqual({
    phone: '+48 555 [redacted:struck] 123',
    plain: 48555707123,
    price: 1600,
  })
})

test.each([
  ['with a slip in it', { type: 'type', text: 'Annabel', keys: ['Anna', 'x', { press: 'Backspace' }, 'bel'] }],
  ['with a pause in it', { type: 'edit', keys: ['Dear Ann', { time: 1, pause: 300 }, 'abel'] }],
  ['and taken back', { type: 'type', text: '', keys: ['Annabel', ...Array(7).fill({ press: 'Backspace' })] }],
  [
    'from the middle outwards',
    { type: 'edit', keys: ['nabel', { select: { anchor: [0], focus: [0] } }, 'An'], note: 'Annabel' },
  ],
])('a struck word that was typed %s leaves no key behind', (_, fields) => {
  const { steps } = strikeOut({ steps: [{ target: { label: 'To' }, ...fields }], answers: [] }, 'Annabel')
  expect(JSON.stringify(steps)).not.toMatch(/Ann|"n?a?bel"/)
})

test('a struck value takes the seeds along if the page may have made it up, and not if the server sent it', () => {
  const seeds = (answers) =>
    JSON.stringify(strikeOut({ start: { seed: 'abc' }, steps: [], answers }, 'x7k2q9')).includes('abc')
  expect(seeds([{ method: 'POST', url: '/code', requestBody: 'x7k2q9', body: 'x7k2q9' }])).toBe(false)
  expect(seeds([{ method: 'GET', url: '/code', body: 'x7k2q9' }])).toBe(true)
})

test("a step's files can be struck out, which leaves a gap", () => {
  const step = { type: 'pickFiles', target: { css: 'html' }, files: [{ name: 'id.png', base64: 'AAAA' }] }
  expect(strikeOut({ steps: [step], answers: [] }, { filesOf: 0 }).steps).toEqual([
    { ...step, files: [{ name: 'id.png' }], gaps: [expect.stringContaining('struck out')] },
  ])
})

test('a short word is not struck out of longer ones, nor any word out of the format', () => {
  const steps = [
    typing('Ann', { errors: ['Cannot find ann'] }),
    { type: 'click', target: { role: 'button', name: 'Click' } },
  ]
  expect(withStrikes({ steps, answers: [] }, ['Ann', 'click', 'button']).steps).toEqual([
    typing('[redacted:struck]', { errors: ['Cannot find [redacted:struck]'] }),
    { type: 'click', target: { role: 'button', name: '[redacted:struck2]' } },
  ])
})

test("a struck word of the app's own still finds its target and its answer", () => {
  const click = { type: 'click', target: { role: 'button', name: 'All notes' }, place: { css: 'nav > button' } }
  const struck = strikeOut({ steps: [typing('Notes'), click], answers: [answer('/api/notes', 7)] }, 'Notes')
  expect(json(struck)).not.toMatch(/notes/i)
  const { secrets, replaySetup } = planReplay(struck, {})
  expect(stepWithSecrets(struck.steps[1], secrets).fallbacks).toEqual([
    { role: 'button', name: 'All [redacted:struck]' },
    click.place,
  ])
  expect(new AnswerBook(replaySetup.answers).answer({ method: 'GET', url: '/api/notes' }).body).toBe('7')
})

test('a note is listed for review and struck like all else, and a text that is not there is refused', () => {
  const recording = {
    steps: [{ type: 'push', route: 'search', params: { q: 'Ann Lee' }, note: 'No ANN LEE here' }],
  }
  expect(contentsOf(recording)).toMatchObject({
    notes: [{ value: 'No ANN LEE here' }],
    values: [{ name: 'q', value: 'Ann Lee' }],
  })
  expect(strikeOut(recording, 'ann lee').steps).toMatchObject([
    { params: { q: 'stand-in-struck' }, note: 'No stand-in-struck here' },
  ])
  expect(() => strikeOut(recording, 'Bob')).toThrow('does not hold that text')
})
