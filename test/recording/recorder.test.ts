import { afterEach, describe, expect, test, vi } from 'vitest'
import { redactedKeys } from '../../src/recording/secrets/placeholders.ts'
import { inspected, like, pop, push } from './app.ts'

const PASSED = { status: 'passed' }
const typesIn = ({ steps }) => steps.map(({ type }) => type)

afterEach(() => vi.unstubAllGlobals())

test('each command is a step, with its issuer, cause and outcome, and the page errors that followed', async () => {
  const { act, recording, world } = await inspected()
  world.isBroken = true
  await act(pop, push('moved'), push('fragile'))
  expect((await recording()).steps).toMatchObject([
    { type: 'push', route: 'moved', cause: 'user', expect: 'app/shop/moved', time: expect.any(Number) },
    { type: 'replace', route: 'item', cause: 'app', at: 'app/shop/moved', expect: 'app/shop/item' },
    { route: 'fragile', errors: [expect.stringContaining('No price')] },
  ])
})

test('a tester can add a note, stop, and start afresh', async () => {
  const { act, recording, agent } = await inspected()
  await act(push('data'))
  await agent.call('noteStep', { index: 0, note: 'Blank page' })
  await agent.call('stopRecording', {})
  await act(like)
  expect((await recording()).steps).toMatchObject([{ route: 'data', note: 'Blank page' }])
  await agent.call('startRecording', {})
  await act(pop)
  expect(typesIn(await recording())).toEqual(['pop'])
  expect(await (await inspected()).replay(await recording())).toEqual(PASSED)
})

test('a recording that is stopped during a pause stays stopped', async () => {
  const { agent, nav } = await inspected()
  await agent.call('pauseRecording', { isPaused: true })
  await agent.call('stopRecording', {})
  await agent.call('pauseRecording', { isPaused: false })
  nav.dispatch(push('data'))
  expect((await agent.call('getRecording', {})).steps).toEqual([])
})

test("a tool's moves during a pause are left out, and what follows still replays", async () => {
  const { act, recording, agent } = await inspected()
  const paused = async (...commands) => {
    await agent.call('pauseRecording', { isPaused: true })
    await act(...commands)
    await agent.call('pauseRecording', { isPaused: false })
  }
  await paused(push('data'), pop)
  await act(like)
  await paused(push('data'))
  await act(pop)
  expect(typesIn(await recording())).toEqual(['send', 'restore', 'pop'])
  expect(await (await inspected()).replay(await recording())).toEqual(PASSED)
})

test('old steps fold into the start, the size stays bounded, and what is kept replays', async () => {
  const withState = async () => {
    const state = {
      save: () => app?.world.likes ?? 0,
      load: (likes) => {
        app.world.likes = likes
      },
    }
    let app
    app = await inspected({ maxRecordingBytes: 8_000, state })
    return app
  }
  const first = await withState()
  for (let round = 0; round < 300; round++) {
    for (const command of [push('moved'), like, pop]) first.nav.dispatch(command)
    expect(JSON.stringify(await first.recording()).length).toBeLessThan(8_000)
  }
  const kept = await first.recording()
  expect(kept.start.folded + kept.steps.length).toBe(1_200)
  expect((await first.agent.call('status', {})).recorder.folded).toBe(kept.start.folded)
  const second = await withState()
  expect(await second.replay(kept)).toEqual(PASSED)
  expect([second.world.likes, second.nav.save()]).toEqual([300, first.nav.save()])
})

test('a recording carries on over a reload, which is a step', async () => {
  const [page, stored] = [new EventTarget(), new Map()]
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page))
  vi.stubGlobal('removeEventListener', page.removeEventListener.bind(page))
  vi.stubGlobal('sessionStorage', {
    getItem: (key) => stored.get(key),
    setItem: (key, text) => stored.set(key, text),
    removeItem: (key) => stored.delete(key),
  })
  const before = await inspected()
  await before.act(push('data'))
  page.dispatchEvent(new Event('pagehide'))
  before.stop()
  const after = await inspected()
  await after.act(like)
  expect(typesIn(await after.recording())).toEqual(['push', 'reload', 'send'])
  expect(await (await inspected()).replay(await after.recording())).toEqual(PASSED)
})

describe('after a replay', () => {
  test('the recording is the replayed steps and what the user did next, and it replays', async () => {
    const app = await inspected()
    await app.act(push('data'), like)
    await app.replay([{ ...push('moved'), note: 'Old link' }, { type: 'reload' }, push('pay')])
    await app.act(pop)
    const recording = await app.recording()
    expect(typesIn(recording)).toEqual(['push', 'replace', 'reload', 'push', 'push', 'pop'])
    expect(recording.steps[0].note).toBe('Old link')
    const other = await inspected()
    expect(await other.replay(recording)).toEqual(PASSED)
    expect(other.nav.save()).toEqual(app.nav.save())
  })

  test('a recording that was stopped is still there', async () => {
    const { act, agent, replay, recording } = await inspected()
    await act(like)
    await agent.call('stopRecording', {})
    await replay([push('data')])
    expect(typesIn(await recording())).toEqual(['send'])
  })
})

test("secrets are redacted in params, URLs and by the app's rules, and a replay can be given them", async () => {
  const params = { password: 'hunter22', pin: 4711, showPassword: true, credentials: { key: 'k-123' }, iban: 'DE02' }
  const first = await inspected({ redact: ['iban'] })
  await first.act({ type: 'openLink', url: '/reset/s3cr%2Ft' }, push('data', params))
  const recording = await first.recording()
  expect(JSON.stringify(recording)).not.toMatch(/hunter22|4711|k-123|DE02|s3cr/)
  const secrets = { token: 's3cr/t', password: 'hunter22', pin: '4711', credentials: 'k-123', iban: 'DE02' }
  expect(redactedKeys(recording)).toEqual(Object.keys(secrets))

  const second = await inspected({ redact: ['iban'] })
  expect(await second.replay(recording, { secrets })).toEqual(PASSED)
  expect(second.nav.save()).toEqual(first.nav.save())
  expect(JSON.stringify(await second.recording())).not.toMatch(/hunter22|4711|k-123|DE02|s3cr/)
})

test('a state that cannot be kept whole is warned of, once', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { agent } = await inspected({ state: { save: () => ({ cart: new (class Cart {})() }), load() {} } })
  await agent.call('startRecording', {})
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/will not replay.*\(Cart\)/)]])
  warn.mockRestore()
})

test('a secret inside JSON is redacted, and replays when it is given; the rest is kept', async () => {
  const user = '{"name":"Ann","password":"a&b c"}'
  const plain = '{"showPassword":true,"sort":["name"]}'
  const first = await inspected()
  await first.act({ type: 'openLink', url: `/items/1?user=${encodeURIComponent(user)}` }, push('data', { user, plain }))
  const recording = await first.recording()
  expect(recording.steps).toMatchObject([
    { url: '/items/1?user=%7B%22name%22%3A%22Ann%22%2C%22password%22%3A%22[redacted:password]%22%7D' },
    { params: { user: '{"name":"Ann","password":"[redacted:password]"}', plain } },
  ])
  const second = await inspected()
  expect(await second.replay(recording, { secrets: { password: 'a&b c' } })).toEqual(PASSED)
  expect(second.nav.save()).toEqual(first.nav.save())
})
