import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readFileSync } from 'node:fs'
import { encode } from '../../src/core/values/codec.ts'
import { readRecording, RecordingError } from '../../src/recording/read.ts'
import { writeRecording } from '../../src/recording/write.ts'
import { Rerecording } from '../../src/recording/rerecording.ts'
import { readAll } from '../agent/connect.ts'
import { inspected, like, pop, push } from './app.ts'

/** For a longer search, with new seeds: `RUNS=20 npx vitest run test/recording/properties`. */
const { RUNS } = process.env
const runs = (count) => (RUNS ? { numRuns: count * Number(RUNS) } : { numRuns: count, seed: 1 })

const screens = ['data', 'moved', 'intro', 'pay', 'form', 'editor', 'vault', 'fragile']
const command = fc.oneof(
  fc.constantFrom(...screens).map((route) => push(route)),
  fc.constantFrom(...screens).map((route) => ({ type: 'navigate', route })),
  fc.constantFrom('1', '2').map((id) => push('item', { id })),
  fc.constantFrom(true, false).map((result) => ({ type: 'finish', result })),
  fc.constantFrom(pop, like, ...['back', 'dismiss', 'popToRoot', 'showBoth', 'restart'].map((type) => ({ type }))),
  fc.constantFrom(
    { type: 'finish', result: '7' },
    { type: 'selectTab', route: 'me' },
    { type: 'selectTab', route: 'shop' },
    { type: 'openLink', url: '/items/3' },
    { type: 'present', route: 'picker' },
  ),
)

async function withState() {
  let app
  const save = () => ({ likes: app?.world.likes ?? 0, orders: app?.world.orders ?? 0 })
  app = await inspected({ state: { save, load: (saved) => Object.assign(app.world, saved) } })
  return app
}

test('any recorded run replays to the same tree, from wherever its recording began', async () => {
  const run = fc.array(command, { maxLength: 25, size: 'max' })
  const property = fc.asyncProperty(fc.array(command, { maxLength: 4 }), run, async (unrecorded, commands) => {
    const [first, second] = [await withState(), await withState()]
    try {
      await first.act(...unrecorded)
      await first.agent.call('startRecording', {})
      await first.act(...commands)
      const recording = readRecording(writeRecording(await first.recording()), 'run.json')
      expect(await second.replay(recording)).toEqual({ status: 'passed' })
      expect([second.nav.save(), second.world.likes]).toEqual([first.nav.save(), first.world.likes])
    } finally {
      first.stop()
      second.stop()
    }
  })
  await fc.assert(property, runs(60))
})

const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('```', '\r\n', '/*', '{code}', '\u00a0', '\ud800'))
const value = fc.anything({
  key: fc.oneof(text, fc.constant('__proto__')),
  withDate: true,
  withMap: true,
  withBigInt: true,
})
const encoded = value.map((one) => JSON.parse(JSON.stringify(encode(one))))
const step = fc.record(
  {
    type: fc.constantFrom('push', 'present', 'buyNow', 'browserBack'),
    route: text,
    params: fc.record({ Key: encoded }, { noNullPrototype: true }),
    payload: encoded,
    at: text,
    cause: fc.constantFrom('user', 'app'),
    time: fc.nat(),
    expect: text,
    answers: fc.array(fc.record({ guard: fc.constant('leave'), route: text, answer: fc.boolean() })),
    errors: fc.array(text),
    note: text,
  },
  { requiredKeys: ['type', 'route'] },
)

test('writing and then reading loses nothing', () => {
  const start = fc.record({ state: encoded, folded: fc.nat(), errors: fc.array(text) }, { requiredKeys: [] })
  const recording = fc.record({ start, steps: fc.array(step, { maxLength: 4 }) }, { requiredKeys: ['steps'] })
  const property = fc.property(recording, (given) => {
    expect(readRecording(new TextEncoder().encode(writeRecording(given)), 'run.json')).toEqual(given)
  })
  fc.assert(property, runs(150))
})

test('a mangled file gives a recording or an error that names the file', () => {
  const clean = readFileSync(new URL('fixtures/version-1.navscope.json', import.meta.url))
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc
      .constantFrom(
        ...'{}[]",:\\\n'.split(''),
        '',
        'null',
        '1e999',
        '/*',
        '//',
        '\n```\n',
        '"type":',
        '"steps":',
        '[]',
        '{}',
      )
      .map((one) => Buffer.from(one)),
  )
  const edit = fc.tuple(fc.nat(clean.length), fc.oneof(fc.nat(12), fc.nat(clean.length)), piece)
  const edited = fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, cut, put]) => Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + cut)]),
        clean,
      ),
    )
  const keys = fc.constantFrom(
    'version',
    'steps',
    'start',
    'type',
    'Type',
    'tree',
    'root',
    'commands',
    'answers',
    'url',
  )
  const misshapen = fc.anything({ key: keys, values: [fc.constantFrom(1, null, 'batch', 'navigate', 'pop')] })
  const property = fc.property(
    fc.oneof(
      edited,
      misshapen.map((one) => JSON.stringify(one)),
    ),
    (content) => {
      let recording
      try {
        recording = readRecording(content, 'run.json')
      } catch (error) {
        if (
          error instanceof RecordingError &&
          /run\.json.*: .+\.$/s.test(error.message) &&
          !/undefined/.test(error.message)
        )
          return
        throw error
      }
      expect(readRecording(writeRecording(recording), 'again.json')).toEqual(JSON.parse(JSON.stringify(recording)))
    },
  )
  fc.assert(property, runs(1_500))
})

/** Marked at both ends, so that a part of one is found too, however the middle is escaped. */
const secret = fc
  .string({ unit: fc.constantFrom(...'a7 &#=?/%+"\\{}[]é'.split('')), maxLength: 4 })
  .map((middle) => `Zq81${middle}Xv52`)
const ANY_PART = /Zq81|Xv52/i

test('a secret inside JSON is in no recording and no log, wherever the JSON stands', async () => {
  const shapes = [
    (password) => ({ password }),
    (value) => ({ name: 'Ann', credentials: { value } }),
    (token) => [1, { users: [{ 'Access-Token': token }] }],
    (value) => encode(new Map([['apiKey', value]])),
    (password) => ({ inner: JSON.stringify({ password }) }),
    (iban) => ({ iban }),
  ]
  const link = (url) => ({ type: 'openLink', url })
  const places = [
    (json) => link(`/items/1?user=${json}`),
    (json) => link(`/nowhere?user=${json}`),
    (json) => link(`/items/1?user=${encodeURIComponent(json)}&page=2`),
    (json) => link(`/items/1?${new URLSearchParams({ user: json }).toString()}`),
    (json) => link(`/items/1?user=${encodeURIComponent(json.slice(0, -1))}`),
    (json) => link(`/items/1?next=${encodeURIComponent(`/me?user=${encodeURIComponent(json)}`)}`),
    (json) => link(`/items/1#${encodeURIComponent(json)}`),
    (json) => link(`/items/${encodeURIComponent(json)}`),
    (json) => push('data', { user: json }),
  ]
  const planted = [secret, fc.constantFrom(...shapes), fc.constantFrom(...places), fc.constantFrom(0, 1)] as const
  const property = fc.asyncProperty(...planted, async (hidden, shape, place, indent) => {
    const app = await inspected({ redact: ['iban'] })
    try {
      await app.act(place(JSON.stringify(shape(hidden), null, indent)))
      expect(JSON.stringify([await app.recording(), await readAll(app.agent)])).not.toMatch(ANY_PART)
    } finally {
      app.stop()
    }
  })
  await fc.assert(property, runs(300))
})

test('a secret that a replay is given is in nothing that it reports, wherever a step puts it', async () => {
  const place = fc.constantFrom(
    (text) => ({ type: text }),
    (route) => ({ type: 'navigate', route }),
    (route) => ({ type: 'batch', commands: [{ type: 'setStack', stack: [{ route }] }] }),
    (name) => ({ type: 'send', name }),
    (text) => ({ type: 'openLink', url: `/nowhere/${text}` }),
    (at) => ({ ...push('data'), at }),
    (path) => ({ ...push('data'), expect: path }),
    (route) => ({ type: 'restore', tree: { version: 1, root: { route } }, status: 'blocked' }),
  )
  // The longest has a message cut in the middle of the secret.
  const before = fc.constantFrom('', 'x', 'x'.repeat(185), 'x'.repeat(194))
  const property = fc.asyncProperty(secret, place, before, async (password, stepWith, padding) => {
    const app = await inspected()
    try {
      const planted = stepWith(`${padding}[redacted:password]`)
      const told: unknown[] = []
      const options = { secrets: { password }, afterStep: (_, result) => told.push(result) }
      told.push(await app.replay([planted], options))
      const take = new Rerecording(app.target, {}, options.secrets)
      told.push(await take.begin(), await take.run(planted), await take.end(), take.recording)
      expect(JSON.stringify(told)).not.toMatch(ANY_PART)
    } finally {
      app.stop()
    }
  })
  await fc.assert(property, runs(100))
})
