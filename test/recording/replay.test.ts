import { createNavigator, screen, stack, switcher } from 'navscope'
import { replay as replayInTest } from 'navscope/testing'
import { describe, expect, test, vi } from 'vitest'
import { collect } from '../leaks/collect.ts'
import { connect } from '../agent/connect.ts'
import { replay } from '../../src/recording/replay.ts'
import { createApp, inspected, like, pop, push } from './app.ts'

const PASSED = { status: 'passed' }
const finish = (result) => ({ type: 'finish', result })

/** Records `commands` in one app, and replays them in a second. */
async function recordAndReplay(commands, prepare = (_app) => {}) {
  const first = await inspected()
  await first.act(...commands)
  const second = await inspected()
  prepare(second)
  expect(await second.replay(await first.recording())).toEqual(PASSED)
  expect(second.nav.save()).toEqual(first.nav.save())
  return second
}

describe('a recorded command takes effect once', () => {
  test.each([
    ['a redirect in start', [push('moved'), push('item', { id: '2' }), pop]],
    ['a push after a timer', [push('pay'), pop, pop, push('pay')]],
    ['the code after ask', [push('form'), finish('7'), pop]],
    ['a command that a guard resumes', [push('vault'), like, { type: 'dismiss' }]],
    ["a command of the app's own", [{ type: 'showBoth' }, pop]],
  ])('%s', async (_, commands) => {
    const { nav } = await recordAndReplay(commands)
    expect(nav.state.root.children[0].children.length).toBeGreaterThan(1)
  })

  test('when the app no longer issues it', async () => {
    const { replay, nav } = await inspected()
    expect(await replay([{ ...push('item', { id: '1' }), cause: 'app' }])).toEqual(PASSED)
    expect(nav.url()).toBe('/items/1')
  })

  test("with the app's own params, when they are new on each run", async () => {
    const { replay, nav } = await inspected()
    const steps = [push('pay'), { ...push('receipt', { order: 99 }), cause: 'app' }]
    expect(await replay(steps)).toEqual(PASSED)
    expect(nav.save().root.children[0].children.slice(2)).toEqual([{ route: 'receipt', params: { order: 1 } }])
  })

  test('when the app issues it after its turn', async () => {
    const { replay, nav, world } = await inspected({ delay: 60 })
    const receipt = { ...push('receipt', { order: 9 }), cause: 'app', time: 1 }
    const steps = [{ ...push('pay'), time: 0 }, receipt, { ...pop, cause: 'user', time: 2 }]
    expect(await replay(steps)).toEqual(PASSED)
    expect([world.orders, nav.activePath()]).toEqual([1, 'app/shop/pay'])
  })

  test('when the app issues it before its turn', async () => {
    const { replay, nav } = await inspected()
    const steps = [
      { ...push('pay'), cause: 'user', expect: 'app/shop/pay' },
      { ...push('item', { id: '1' }), cause: 'user', expect: 'app/shop/item' },
      { ...push('receipt', { order: 1 }), cause: 'app', expect: 'app/shop/receipt' },
    ]
    expect(await replay(steps)).toEqual(PASSED)
    expect(nav.save().root.children[0].children.map(({ route }) => route)).toEqual(['home', 'pay', 'item', 'receipt'])
  })

  test('in a chain of hundreds', async () => {
    const create = () => {
      const page = screen('page', {
        path: '/:n',
        start: (self) => {
          if (+self.params.n < 200) self.push(page({ n: `${+self.params.n + 1}` }))
        },
      })
      return createNavigator(stack('app', { root: screen('home'), routes: [page] }))
    }
    const [first, second] = [create(), create()]
    const { agent } = await connect(first)
    first.dispatch(push('page', { n: '0' }))
    await replayInTest(second, await agent.call('getRecording', {}))
    expect(second.save()).toEqual(first.save())
  })

  test('and an effect does not reach its handler', async () => {
    const { world } = await recordAndReplay([like, { type: 'effect', name: 'share' }])
    expect(world).toMatchObject({ likes: 1, shares: 0 })
  })
})

describe('a guard that asked the user', () => {
  const stayThenLeave = [push('editor'), pop, finish(false), pop, finish(true)]

  test('gets the recorded answers, and does not ask again', async () => {
    const { world, nav } = await recordAndReplay(stayThenLeave)
    expect([world.asked, nav.activePath()]).toEqual([0, 'app/shop/home'])
  })

  test('from a covered screen has its prompt in front on the replay too', async () => {
    const { nav } = await recordAndReplay([push('editor'), push('data'), { type: 'popToRoot' }])
    expect(nav.activePath()).toBe('app/shop/data/discard')
  })

  test('still keeps the user where they chose to stay, if it is not there on the replay', async () => {
    const { replay, nav } = await inspected()
    const stayed = { ...pop, status: 'blocked', answers: [{ guard: 'leave', route: 'item', answer: false }] }
    expect(await replay([push('item', { id: '1' }), stayed])).toEqual(PASSED)
    expect(nav.activePath()).toBe('app/shop/item')
  })

  test('is answered by the steps that follow, in a file that was typed', async () => {
    const { replay, nav } = await inspected()
    expect(await replay(stayThenLeave)).toEqual(PASSED)
    expect(nav.activePath()).toBe('app/shop/home')
  })

  test('fails the replay if no step answers it', async () => {
    const { replay } = await inspected()
    expect((await replay([push('editor'), pop])).message).toContain('A guard is still waiting for an answer')
  })

  test('does not keep its issuer alive by never answering', async () => {
    const answers = []
    const closed = screen('closed', { enter: () => new Promise((answer) => answers.push(answer)) })
    const asker = screen('asker', { start: (self) => void self.push(closed) })
    const nav = createNavigator(stack('app', { root: screen('home'), routes: [asker, closed] }), { onRejected() {} })
    await connect(nav)
    nav.push(asker)
    const issuer = new WeakRef(nav.coordinator(nav.state.root.children[1].id))
    nav.pop()
    await collect()
    expect([answers.length, issuer.deref()]).toEqual([1, undefined])
  })
})

describe('a replay stops', () => {
  test('at the first divergence, with the step, what was expected and what happened', async () => {
    const { replay, nav } = await inspected()
    const steps = [push('item', { id: '1' }), { ...push('moved'), expect: 'app/shop/moved' }, push('data')]
    expect(await replay(steps)).toMatchObject({
      index: 1,
      message: 'Step 2 (push moved) diverged. Expected: app/shop/moved. Got: app/shop/item',
    })
    expect(nav.url()).toBe('/items/new')
  })

  test('at the step after which the app went somewhere by itself', async () => {
    const { replay } = await inspected()
    const report = await replay([{ ...push('pay'), expect: 'app/shop/pay' }, push('data')])
    expect(report).toMatchObject({ index: 0, actual: 'app/shop/receipt' })
  })

  test.each([
    [pop, 'Expected: applied. Got: rejected. Cannot pop'],
    [push('vault'), 'Got: blocked. An enter guard redirected to "unlock"'],
    [{ ...pop, at: 'app/shop/item' }, 'Nothing is running at app/shop/item'],
    [{ type: 'browserBack' }, 'The app does not use the browser history'],
  ])('at %j, with the reason', async (step, reason) => {
    expect((await (await inspected()).replay([step])).message).toContain(reason)
  })

  test('before anything has run, if a step can never run', async () => {
    const { replay, nav } = await inspected()
    nav.dispatch(push('data'))
    expect((await replay([pop, push('itme')])).message).toMatch(/^Step 2: .*Did you mean "item"\? Nothing was replayed/)
    expect(nav.activePath()).toBe('app/shop/data')
  })

  test('at a new page error, unless that is ignored', async () => {
    const { replay, world, nav } = await inspected()
    world.isBroken = true
    expect(await replay([push('fragile'), pop])).toMatchObject({ status: 'page-error', index: 0 })
    expect(nav.activePath()).toBe('app/shop/fragile')
    expect(await replay([push('fragile'), pop], { ignoresError: (text) => text.includes('price') })).toEqual(PASSED)
  })

  test('not at a recorded page error, which it reports as reproduced', async () => {
    const { replay, world, nav } = await inspected()
    const steps = [{ ...push('fragile'), errors: ['Error: No price at 1700000000 (in the start of "fragile")'] }, pop]
    expect(await replay(steps)).toEqual(PASSED)
    world.isBroken = true
    expect(await replay(steps)).toMatchObject({ status: 'page-error', index: 0, reproduced: true })
    expect(nav.activePath()).toBe('app/shop/home')
  })
})

describe('a replay', () => {
  test('begins at the recorded tree, though a screen in it navigates as it starts', async () => {
    const first = await inspected()
    await first.act(push('intro'), pop, push('pay'), pop)
    await first.agent.call('startRecording', {})
    await first.act(like)
    const second = await inspected()
    expect(await second.replay(await first.recording())).toEqual(PASSED)
    expect(second.nav.save()).toEqual(first.nav.save())
  })

  test('begins with the tabs that had started, the first one too though it is hidden', async () => {
    const [first, second] = [await inspected(), await inspected()]
    await first.act({ type: 'selectTab', route: 'me' })
    await first.agent.call('startRecording', {})
    expect(await second.replay(await first.recording())).toEqual(PASSED)
    expect(second.nav.save()).toEqual(first.nav.save())
  })

  test('begins where a guard on the first screen redirects to', async () => {
    const login = screen('login')
    const main = screen('main', { enter: () => ({ redirect: login }) })
    const nav = createNavigator(switcher('app', { initial: main, routes: [login] }))
    await replayInTest(nav, { version: 1, steps: [] })
    expect(nav.activePath()).toBe('app/login')
  })

  test('drops what the app issues for a step that is skipped', async () => {
    const { replay, nav } = await inspected()
    const steps = [push('pay'), { ...push('receipt'), cause: 'app' }, like]
    expect(await replay(steps, { beforeStep: async (index) => (index === 1 ? 'skip' : undefined) })).toEqual({
      ...PASSED,
      skipped: 1,
    })
    expect(nav.activePath()).toBe('app/shop/pay')
  })

  test("takes the app's own commands in any letter case", async () => {
    const { replay, nav } = await inspected()
    expect(await replay([{ type: 'SHOWBOTH' }])).toEqual(PASSED)
    expect(nav.url()).toBe('/items/b')
  })
})

test('a given secret is taken out of page errors and failed calls, and a weak one spoils no other word', async () => {
  const ran = { status: 'applied', path: 'app/password', errors: [] }
  const target = (run) => ({ check: async () => {}, begin: async () => ran, end: async () => ran, run })
  const secrets = { password: 'password', cvv: '123' }
  const steps = [{ ...push('data', { id: '[redacted:cvv]' }), expect: 'app/password' }]
  const failing = target(async ({ params }) => ({ ...ran, errors: [`Bad password ${params.id} on port 51234`] }))
  expect(await replay({ steps }, failing, { secrets })).toMatchObject({
    actual: 'Bad [redacted:password] [redacted:cvv] on port 51234',
  })
  const lost = target(({ params }) => Promise.reject(new Error(`No answer to ${params.id}`)))
  await expect(replay({ steps }, lost, { secrets })).rejects.toThrow('No answer to [redacted:cvv]')
  expect(
    await replay(
      { steps },
      target(async () => ran),
      { secrets },
    ),
  ).toEqual({ status: 'passed' })
})

describe('replay from navscope/testing', () => {
  const fixture = new URL('fixtures/version-1.navscope.json', import.meta.url)

  test('takes a file, its secrets and a loader of its state', async () => {
    const { nav } = createApp()
    const loadState = vi.fn()
    await replayInTest(nav, fixture, { secrets: { token: 'a/b c' }, loadState })
    expect(loadState.mock.calls).toEqual([[{ cart: new Set(['mug']) }]])
    expect(nav.url()).toBe('/reset/a%2Fb%20c')
  })

  test('rejects with the step, and with what it was not given', async () => {
    const steps = [{ ...push('reset', { token: '[redacted:token]' }), expect: 'app/shop/home' }]
    await expect(replayInTest(createApp().nav, { version: 1, start: { state: 1 }, steps })).rejects.toThrow(
      /^Step 1 .* diverged.*\n.*not given in `secrets`: token\.\n.*Pass `loadState`/,
    )
  })
})

describe('a command that waits to be resumed', () => {
  /** Signed out, so the first screen has redirected, and waits for the sign-in to finish. */
  function signedOut() {
    const session = { isOpen: false, starts: 0 }
    const login = screen('login')
    const enter = () => session.isOpen || { redirect: login, resume: true }
    const main = stack('main', { root: screen('home'), enter, start: () => ({ run: ++session.starts }) })
    return { session, nav: createNavigator(switcher('app', { initial: main, routes: [login] })) }
  }

  test('does not get past its guard when the replay goes to its start', async () => {
    const { nav, session } = signedOut()
    const steps = [{ type: 'navigate', route: 'main', params: {}, cause: 'app', expect: 'app/main/home' }]
    await expect(replayInTest(nav, { version: 1, start: { tree: nav.save() }, steps })).rejects.toThrow(
      /Step 1.*diverged.*redirected to "login"/s,
    )
    expect(session.starts).toBe(0)
  })

  test("is never the replay's own restart", async () => {
    const { nav, session } = signedOut()
    await replayInTest(nav, { version: 1, steps: [] })
    session.isOpen = true
    nav.switchTo({ route: 'main' })
    expect([nav.activePath(), session.starts]).toEqual(['app/main/home', 1])
  })
})
