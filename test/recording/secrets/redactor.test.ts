import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { mayBeSame, withSecrets } from '../../../src/recording/secrets/placeholders.ts'
import { Redactor } from '../../../src/recording/secrets/redactor.ts'

const json = JSON.stringify
const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4ifQ.c2lnbmVkLWJ5LWl0'
const ANY_PART = /Zq81|Xv52/i
const redacted = (text) => new Redactor().text(text)
const inBytes = (bytes, type) => ({
  method: 'GET',
  url: '/a',
  headers: { 'content-type': type },
  base64: bytes.toString('base64'),
})

test.each([
  ['<meta name="csrf-token" content="Zq81Xv52">', '<meta name="csrf-token" content="[redacted:csrf-token]">'],
  ["<input value='Zq81Xv52' type=hidden name='_csrf'>", "<input value='[redacted:_csrf]' type=hidden name='_csrf'>"],
  ['Sent Authorization: Bearer Zq81Xv52 twice', 'Sent Authorization: Bearer [redacted:authorization] twice'],
  ['authorization: Basic onlyletters', 'authorization: Basic [redacted:authorization]'],
  ['/callback?code=Zq81Xv52Zq81Xv52&a=1', '/callback?code=[redacted:authorizationCode]&a=1'],
  ['a=1&code_verifier=Zq81Xv52', 'a=1&code_verifier=[redacted:code_verifier]'],
  ['X-Api-Key: Zq81Xv52', 'X-Api-Key: [redacted:X-Api-Key]'],
  [`No user for ${JWT}.`, 'No user for [redacted:token].'],
  [`/callback#id=${JWT}`, '/callback#id=[redacted:token]'],
  ['https://ann:Zq81Xv52@app.test/a', 'https://ann:[redacted:password]@app.test/a'],
  ['1:{"token":"Zq81Xv52"}\n2:{"a":1}', '1:{"token":"[redacted:token]"}\n2:{"a":1}'],
  ['{"user":{"password":"Zq81Xv', '{"user":{"password":"[redacted:password]"'],
  ['[null,{"name":"apiKey","value":"Zq81Xv52"}]', '[null,{"name":"apiKey","value":"[redacted:apiKey]"}]'],
])('%s is redacted, and a second time changes nothing', (text, clean) => {
  const redactor = new Redactor()
  expect([redactor.text(text), redactor.text(clean)]).toEqual([clean, clean])
})

test.each([
  '{"token":"$undefined","next":"$undefined","secret":"$K1"}',
  '{"token_type":"Bearer","tokenCount":12,"id":12345678901234567890}',
  '["password","token"]',
  '<meta name="csrf-param" content="authenticity_token">',
  'Basic information: the password is too short',
  '/countries?code=DE',
  '/orders/42?page=2&sort=%2Bname',
])('%s has no secret, and stays to the letter', (text) => expect(redacted(text)).toBe(text))

test("an answer's translations and currencies stay, but not the same words as a request's or a typed password", () => {
  const body = json({ password: 'Password', forgotPassword: 'Kennwort vergessen?', token: 'USDC' })
  expect(new Redactor().answer({ method: 'GET', url: '/de.json', body }).body).toBe(body)
  const echo = json({ password: 'Open sesame' })
  expect(json(new Redactor().answer({ method: 'POST', url: '/a', requestBody: echo, body: echo }))).not.toContain(
    'sesame',
  )
})

test('a PIN is not taken out of a date', () => {
  const redactor = new Redactor()
  redactor.hide('pin', '2024', 'typed')
  expect(redactor.text('2024 on 2024-03-01 or 1.3.2024')).toBe('[redacted:pin] on 2024-03-01 or 1.3.2024')
})

describe('a token in a path', () => {
  test.each([
    ['/reset-password/s3cret-12', '/reset-password/[redacted:token]'],
    ['/#/einladung/Zq81xK3pLm0aBcD9eF7gH2Xv52', '/#/einladung/[redacted:token]'],
    [`/s/${'4f9a'.repeat(10)}?a=1`, '/s/[redacted:token]?a=1'],
  ])('is known by its looks where no route tells: %s', (url, clean) => expect(new Redactor().address(url)).toBe(clean))

  test.each([
    '/orders/3f2504e0-4f89-41d3-9a0c-0305e82c3301',
    '/users/507f1f77bcf86cd799439011',
    '/verify/email',
    '/blog/ten-ways-to-make-green-tea-in-2031',
  ])('is not seen in %s', (url) => expect(new Redactor().address(url)).toBe(url))

  test('is not seen where a route has another name for it', () => {
    const [redactor, sha] = [new Redactor(), '4f9a'.repeat(10)]
    redactor.routers.add(() => [['sha', sha]])
    expect(redactor.address(`/commit/${sha}`)).toBe(`/commit/${sha}`)
  })

  test.each([
    ['the secret is typed', (redactor) => redactor.hide('code', 'Zq81Xv52', 'typed')],
    ['its route is declared', (redactor) => redactor.routers.add(() => [['token', 'Zq81Xv52']])],
    ['a rule names its key', (redactor) => redactor.addRules(['code'])],
  ])('is found in an address that was clean, once %s', (_, learn) => {
    const [redactor, url] = [new Redactor(), '/rooms/Zq81Xv52?code=Zq81Xv52']
    expect(redactor.address(url)).toBe(url)
    learn(redactor)
    expect(redactor.address(url)).not.toContain('Zq81Xv52')
  })
})

describe('an answer that is not UTF-8', () => {
  const body = json({ city: 'Köln', token: 'Zq81Xv52' })
  test.each([
    ['Latin-1', Buffer.from(body, 'latin1'), 'application/json; charset=iso-8859-1'],
    ['UTF-16', Buffer.from(`\ufeff${body}`, 'utf16le'), 'application/json'],
  ])('in %s loses its token, and keeps its text', (_, bytes, type) => {
    const answer = new Redactor().answer(inBytes(bytes, type))
    expect(answer).toMatchObject({
      body: body.replace('Zq81Xv52', '[redacted:token]'),
      headers: { 'content-type': 'application/json; charset=utf-8' },
    })
    expect(answer.base64).toBeUndefined()
  })

  test('is left out if it is no text, and stays as it is if it holds no secret', () => {
    const binary = (text) =>
      inBytes(Buffer.concat([Buffer.from([0x80, 0]), Buffer.from(text)]), 'application/octet-stream')
    expect(new Redactor().answer(binary(`\n${JWT}\n`))).toEqual({
      ...binary(''),
      base64: undefined,
      failure: 'omitted',
    })
    expect(new Redactor().answer(binary('tea'))).toEqual(binary('tea'))
  })
})

test('a short code spoils no id, and a weak password no name', () => {
  const redactor = new Redactor()
  for (const value of ['4', '1234', 'admin']) redactor.hide('typed', value, 'typed')
  const step = { type: 'push', route: 'admin', url: '/admin/4/1234', params: { id: '1234', page: '4', count: 1234 } }
  expect(redactor.part(step)).toEqual(step)
  expect(redactor.part({ errors: ['Wrong: admin, 1234'] })).toEqual({
    errors: ['Wrong: [redacted:typed3], [redacted:typed2]'],
  })
})

const secret = fc
  .array(fc.constantFrom(...'a7 &#=?/%+"\\{}[]<é'.split(''), '%s', '$&'), { maxLength: 4 })
  .map((middle) => `Zq81${middle.join('')}Xv52`)
const html = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&#34;')
const form = (fields) => new URLSearchParams(fields).toString()

const SPELLINGS = [
  (text) => `It is ${text}.`,
  (text) => text.toUpperCase(),
  (text) => json({ inner: json([text]), [text]: 1 }),
  (text) => `/a/${encodeURIComponent(text)}?next=${encodeURIComponent(`/b?${form({ c: text })}`)}`,
  (text) => `<p title="${html(text)}">`,
  (text) => json({ a: text }).replace('é', '\\u00e9'),
  (text) => `Refused ${text.replace('%s', '401 {"a":1}')}`,
]

test('a known secret is found in every spelling', () => {
  const property = fc.property(
    secret,
    fc.constantFrom(...SPELLINGS),
    fc.constantFrom('found', 'typed', 'struck', 'given'),
    (value, spell, origin) => {
      const redactor = new Redactor()
      redactor.hide('password', value, origin)
      expect(redactor.text(spell(value))).not.toMatch(ANY_PART)
      expect(redactor.text(`Sent ${Buffer.from(value).toString('base64')}`)).toMatch(/^Sent \[redacted:password\]=*$/)
    },
  )
  fc.assert(property, { numRuns: 1_000, seed: 1 })
})

test('a secret that is put back is escaped as its place demands', () => {
  const places = [
    [(password) => json({ a: json({ password }) }), (text) => JSON.parse(JSON.parse(text).a).password],
    [(password) => `a=1&${form({ password })}`, (text) => new URLSearchParams(text).get('password')],
    [
      (password) => `/a?${form({ user: json({ password }) })}`,
      (text) => JSON.parse(new URLSearchParams(text.slice(2)).get('user')).password,
    ],
  ]
  const property = fc.property(secret, fc.constantFrom(...places), (password, [write, read]) => {
    const clean = redacted(write(password))
    expect(clean).not.toMatch(ANY_PART)
    expect(read(withSecrets(clean, { password }))).toBe(password)
  })
  fc.assert(property, { numRuns: 500, seed: 1 })
})

test('a placeholder fits any text, and only there', () => {
  expect(mayBeSame('No [redacted:a] in [redacted:b].', 'No tea in the (pot).')).toBe(true)
  expect(mayBeSame('No [redacted:a] in it.', 'No tea on it.')).toBe(false)
})
