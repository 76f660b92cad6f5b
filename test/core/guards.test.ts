import { createNavigator, dependency, screen, stack, switcher } from 'navscope'
import { describe, expect, test } from 'vitest'
import { account, address, catalog, checkout, confirm, login, observe, orders, product, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

/** A guard that waits until the test answers it. */
function slowGuard() {
  const calls = []
  const guard = ({ signal }) => new Promise((answer, fail) => calls.push({ answer, fail, signal }))
  return { guard, calls }
}

function editing(guard) {
  const observed = signedIn()
  observed.nav.push(product({ id: '1' }))
  const undo = observed.nav.find(product).guardLeave(guard)
  observed.take()
  return { ...observed, undo }
}

describe('a leave guard', () => {
  test('blocks until it is undone, and is told the command and its cause', () => {
    const asked = []
    const { nav, undo } = editing(({ command, cause }) => !asked.push([command, cause]))
    const before = nav.state
    expect(nav.pop()).toEqual({ status: 'blocked', reason: 'The leave guard of "product" said no.' })
    expect(nav.state).toBe(before)
    expect(asked).toEqual([[{ type: 'pop' }, { by: 'user' }]])
    undo()
    expect(nav.pop().status).toBe('applied')
  })

  test('is not asked when its node is only covered', () => {
    const { nav } = editing(() => false)
    expect([nav.push(orders).status, nav.selectTab(account).status]).toEqual(['applied', 'applied'])
  })

  test('is asked on every node that would finish, children first, hidden ones too', () => {
    const { nav } = signedIn()
    nav.present(checkout)
    nav.selectTab(account)
    const asked = []
    for (const route of [shop, catalog, address, account]) {
      nav.find(route).guardLeave(() => asked.push(route.name) && route !== shop)
    }
    expect(nav.switchTo(login).status).toBe('blocked')
    expect(asked).toEqual(['account', 'address', 'catalog', 'shop'])
  })

  test.each([
    { type: 'pop', force: true },
    { type: 'batch', commands: [{ type: 'pop' }], force: true },
    { type: 'batch', commands: [{ type: 'pop', force: true }] },
    { type: 'openLink', url: '/', force: true },
  ])('is skipped by %j', (command) => {
    const { nav } = editing(() => false)
    nav.dispatch(command)
    expect(treeOf(nav, shop)).toBe('shop[catalog]')
  })

  test.each([true, false])('can ask the user with a modal, who says %s', async (answer) => {
    const { nav } = editing(async () => (await nav.find(product).ask(confirm)) === true)
    const { settled } = nav.pop()
    expect(treeOf(nav, shop)).toBe('shop[catalog product:1+confirm(confirm)]')
    nav.finish(answer)
    expect((await settled).status).toBe(answer ? 'applied' : 'blocked')
    expect(treeOf(nav, shop)).toBe(answer ? 'shop[catalog]' : 'shop[catalog product:1]')
  })

  test.each([
    ['is covered', (nav) => nav.push(orders), 'app/main/shop/orders/confirm'],
    ['is in a hidden tab', (nav) => nav.selectTab(account), 'app/main/account/profile/confirm'],
  ])('asks where the user can see it when its screen %s', async (_, hide, path) => {
    const { nav } = editing(() => nav.find(product).ask(confirm).then(Boolean))
    hide(nav)
    const { settled } = nav.switchTo(login)
    expect(nav.activePath()).toBe(path)
    nav.finish(true)
    expect([(await settled).status, treeOf(nav)]).toEqual(['applied', 'app[login]'])
  })

  test('prompts once at a time', async () => {
    const { guard, calls } = slowGuard()
    const { nav, events } = editing(guard)
    const first = nav.pop()
    expect(events).toEqual([{ type: 'waiting', commandId: 3, command: { type: 'pop' }, cause: { by: 'user' } }])
    expect(nav.pop().code).toBe('repeat')
    expect(nav.popToRoot().reason).toBe('The leave guard of "product" is still deciding on an earlier command.')
    calls[0].answer(true)
    expect([await first.settled, calls.length]).toEqual([{ status: 'applied' }, 1])
  })

  test.each([
    ['throws', () => JSON.parse(''), /JSON/],
    ['rejects', () => Promise.reject(new Error('offline')), /offline/],
    ['forgets to return', () => {}, /it must return true or false/],
  ])('that %s is reported and blocks', async (_, guard, message) => {
    const { nav, errors } = editing(guard)
    const before = nav.state
    const outcome = nav.pop()
    expect(await (outcome.settled ?? outcome)).toEqual({ status: 'blocked', reason: expect.stringMatching(message) })
    expect(errors).toEqual([expect.stringMatching(/^leave guard of "product": /)])
    expect(nav.state).toBe(before)
  })
})

describe('an enter guard', () => {
  function guarded(enter) {
    const secret = screen('secret', { path: '/secret?page', enter })
    const [open, signIn] = [screen('open'), screen('signIn', { as: 'sheet' })]
    const observed = observe(stack('flow', { root: screen('home'), routes: [secret, open, signIn] }))
    return { ...observed, secret, open, signIn }
  }

  test('keeps a route from starting by any way in, even a forced one', () => {
    const { nav, secret, take } = guarded(() => false)
    const outcomes = [
      nav.push(secret),
      nav.present(secret),
      nav.setStack([secret]),
      nav.openLink('/secret'),
      nav.dispatch({ type: 'push', route: 'secret', force: true }),
      nav.restore(guardedTree()),
    ]
    expect(new Set(outcomes.map(({ reason }) => reason))).toEqual(new Set(['The enter guard of "secret" said no.']))
    expect(take()).toEqual([])
  })

  function guardedTree() {
    const { nav, secret } = guarded(() => true)
    nav.push(secret)
    return nav.save()
  }

  test('is asked again about new params', () => {
    const { nav, secret } = guarded(({ params }) => params.page !== 'admin')
    nav.push(secret)
    expect([nav.setParams({ page: '2' }).status, nav.setParams({ page: 'admin' }).status]).toEqual([
      'applied',
      'blocked',
    ])
  })

  describe('that is slow', () => {
    test('holds up no other command, and applies its own once', async () => {
      const { guard, calls } = slowGuard()
      const { nav, secret } = guarded(guard)
      const { settled } = nav.push(secret)
      expect(nav.push(secret).code).toBe('repeat')
      expect(nav.dismissAll().status).toBe('applied')
      calls[0].answer(true)
      expect([(await settled).status, treeOf(nav), calls.length]).toEqual(['applied', 'flow[home secret]', 1])
    })

    test.each([
      ['pushed', ({ nav, open }) => nav.push(open), 'flow[home open]'],
      ['gone and come back', ({ nav, open }) => nav.push(open) && nav.pop(), 'flow[home]'],
      ['opened a modal', ({ nav, open }) => nav.present(open), 'flow[home+sheet(open)]'],
      ['closed the app', ({ nav }) => nav.dispose(), 'flow[home]'],
    ])('cannot apply its command once the user has %s', async (_, moveOn, tree) => {
      const { guard, calls } = slowGuard()
      const app = guarded(guard)
      const { settled } = app.nav.push(app.secret)
      moveOn(app)
      calls[0].answer(true)
      expect(await settled).toEqual({
        status: 'rejected',
        code: 'stale',
        reason: 'Cannot push "secret": the user moved on while a guard was deciding.',
      })
      expect([treeOf(app.nav), calls[0].signal.aborted]).toEqual([tree, true])
    })

    test('gives way to a later wish, whichever guard answers first', async () => {
      const { guard, calls } = slowGuard()
      const { nav, secret } = guarded(guard)
      const waits = ['1', '2'].map((page) => Promise.resolve(nav.push(secret({ page })).settled))
      for (const { answer } of calls) answer(true)
      expect((await Promise.all(waits)).map(({ status }) => status)).toEqual(['rejected', 'applied'])
      expect(treeOf(nav)).toBe('flow[home secret:2]')
    })

    test('does not hang an ask that went stale, though it never answers', async () => {
      const { nav, secret, open } = guarded(slowGuard().guard)
      const answer = nav.ask(secret)
      nav.push(open)
      expect(await answer).toBeUndefined()
    })
  })

  describe('that redirects', () => {
    function behindSignIn(resume) {
      const session = { isSignedIn: false }
      const app = guarded(() => session.isSignedIn || { redirect: app.signIn, resume })
      return { ...app, session }
    }

    test.each([
      ['resumes after a sign-in', true, true, 'flow[home secret:2]'],
      ['does not redirect again after a cancel', true, false, 'flow[home]'],
      ['does not resume unless asked to', false, true, 'flow[home]'],
    ])('%s', (_, resume, signsIn, tree) => {
      const { nav, secret, session } = behindSignIn(resume)
      expect(nav.push(secret({ page: '2' }))).toEqual({
        status: 'blocked',
        reason: 'An enter guard redirected to "signIn".',
      })
      expect(treeOf(nav)).toBe('flow[home+sheet(signIn)]')
      session.isSignedIn = signsIn
      nav.finish()
      expect(treeOf(nav)).toBe(tree)
    })

    test('carries an ask over to the resumed command', async () => {
      const { nav, secret, session } = behindSignIn(true)
      const answer = nav.ask(secret)
      session.isSignedIn = true
      nav.finish()
      nav.finish('found')
      expect(await answer).toBe('found')
    })

    test('ends a waiting ask, and resumes nothing, when the navigator is disposed', async () => {
      const { nav, secret, commands } = behindSignIn(true)
      const answer = nav.ask(secret)
      nav.dispose()
      expect([await answer, commands().map(({ status }) => status)]).toEqual([undefined, ['blocked', 'applied']])
    })

    test('in a loop is rejected, with the trail', () => {
      const ping = screen('ping', { enter: () => ({ redirect: pong }) })
      const pong = screen('pong', { enter: () => ({ redirect: ping }) })
      const { nav } = observe(stack('flow', { root: screen('home'), routes: [ping, pong] }))
      const before = nav.state
      expect(nav.push(ping).reason).toBe('Cannot push "ping": its guards redirect in a loop (pong → ping → pong).')
      expect(nav.state).toBe(before)
    })

    test('without end, to ever new params, meets the limit', () => {
      const { nav, secret } = guarded(({ params }) => ({ redirect: secret({ page: `${params.page}+` }) }))
      expect(nav.push(secret).reason).toContain('redirected more than the limit of 20 times')
    })

    test('to an unknown route blames the redirect', () => {
      const { nav, secret } = guarded(() => ({ redirect: { route: 'opne' } }))
      expect(nav.push(secret).reason).toBe(
        'Cannot push "secret": in a guard\'s redirect (navigate "opne"), no such route. Did you mean "open"?',
      )
    })
  })

  describe('on the first screen', () => {
    const session = dependency('session')
    const [welcome, page] = [screen('welcome'), screen('page', { path: '/page' })]
    const inside = stack('inside', {
      root: screen('home'),
      routes: [page],
      enter: ({ get }) => get(session).isSignedIn || { redirect: welcome, resume: true },
    })
    const root = switcher('root', { initial: inside, routes: [welcome] })

    test('redirects before anything starts, and resumes the latest link after the sign-in', () => {
      const user = { isSignedIn: false }
      const { nav, commands } = observe(root, { dependencies: [session.provide(user)] })
      nav.openLink('/page')
      expect(treeOf(nav)).toBe('root[welcome]')
      user.isSignedIn = true
      nav.switchTo(inside)
      expect(treeOf(nav)).toBe('root[inside[home page]]')
      expect(commands().map(({ command }) => command.type)).toEqual(['openLink', 'navigate', 'switchTo', 'openLink'])
    })

    test('that throws names itself', () => {
      expect(() => createNavigator(root)).toThrow('the enter guard of "inside" threw: Nothing provides "session".')
    })

    test.each([() => false, async () => true])('must let the app start at once', (enter) => {
      expect(() => createNavigator(screen('first', { enter }))).toThrow(
        'the enter guard of "first" is on the first screen, so it must answer at once',
      )
    })
  })
})
