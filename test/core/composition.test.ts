import { closeWindow, command, createNavigator, effect, openUrl, openWindow, screen, stack } from 'navscope'
import { describe, expect, test } from 'vitest'
import { account, app, catalog, main, product, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

const push = (id) => ({ type: 'push', ...product({ id }) })

describe('a batch', () => {
  test('is one change, and nothing in between is started', () => {
    const { nav, take, commands } = signedIn()
    nav.batch([
      push('1'),
      { type: 'pop' },
      { type: 'selectTab', route: 'mail' },
      { type: 'selectTab', route: 'account' },
      { type: 'push', route: 'orders' },
    ])
    expect(commands()).toHaveLength(1)
    expect(take()).toEqual(['started account', 'started profile', 'started orders'])
    expect(treeOf(nav, main)).toBe('main[shop[catalog] *account[profile orders] -mail]')
  })

  test('is all or nothing, effects too, and names the step that failed', () => {
    const opened = []
    const { nav } = signedIn({ effects: [openUrl.handle(({ url }) => opened.push(url))] })
    const before = nav.state
    const outcome = nav.batch([
      push('1'),
      { type: 'effect', name: 'openUrl', payload: { url: '/' } },
      { type: 'dismiss' },
    ])
    expect(outcome.reason).toBe(
      'Cannot batch: in step 3 (dismiss), there is no modal at or above app/main/shop/product.',
    )
    expect(nav.state).toBe(before)
    expect(opened).toEqual([])
  })

  test('from the active coordinator follows the active node', () => {
    const { nav } = signedIn()
    nav.find(catalog).batch([{ type: 'selectTab', route: 'account' }, push('1')])
    expect(treeOf(nav, main)).toBe('main[shop[catalog] *account[profile product:1] -mail]')
  })

  test('from a hidden coordinator stays in its stack, even after it has popped itself', () => {
    const { nav } = signedIn()
    nav.dispatch(push('1'))
    nav.selectTab(account)
    nav.find(product).batch([{ type: 'finish' }, push('2')])
    expect(treeOf(nav, main)).toBe('main[shop[catalog product:2] *account[profile] -mail]')
  })
})

describe("an app's own command", () => {
  const compare = command('compare', (ids: string[]) => [{ type: 'popToRoot' }, ...ids.map(push)])

  test('is data, and is told by its own name', () => {
    const { nav, commands } = signedIn({ commands: [compare] })
    nav.dispatch(JSON.parse(JSON.stringify(compare(['1', '2']))))
    expect(treeOf(nav, shop)).toBe('shop[catalog product:1 product:2]')
    expect(commands()).toMatchObject([{ command: { type: 'compare', payload: ['1', '2'] }, status: 'applied' }])
  })

  test('is suggested for a near name', () => {
    expect(signedIn({ commands: [compare] }).nav.dispatch({ type: 'compar' }).reason).toBe(
      'Cannot compar: no such command. Did you mean "compare"?',
    )
  })

  test('cannot take a name that is taken', () => {
    expect(() => createNavigator(app, { commands: [command('pop', () => [])] })).toThrow(
      'Cannot create the navigator: there is already a command named "pop". Rename yours.',
    )
  })

  test('that throws is reported and rejected', () => {
    const { nav, errors } = signedIn({ commands: [compare] })
    expect(nav.dispatch({ type: 'compare' }).code).toBe('error')
    expect(errors).toEqual([expect.stringMatching(/^code behind compare: /)])
  })
})

describe('effects', () => {
  test("reach the host's handlers, and leave the tree alone", () => {
    const share = effect<string>('share')
    const log = []
    const effects = [openUrl, openWindow, closeWindow, share].map((one) => one.handle((it) => log.push([one.name, it])))
    const { nav } = signedIn({ effects })
    const before = nav.state
    nav.effect(openUrl, { url: 'https://example.com' })
    nav.effect(openWindow, { name: 'help', url: '/help' })
    nav.effect(closeWindow, { name: 'help' })
    nav.find(catalog).effect(share, 'tea')
    expect(log).toEqual([
      ['openUrl', { url: 'https://example.com' }],
      ['openWindow', { name: 'help', url: '/help' }],
      ['closeWindow', { name: 'help' }],
      ['share', 'tea'],
    ])
    expect(nav.state).toBe(before)
  })

  test('are rejected with no handler', () => {
    expect(signedIn().nav.effect(openUrl, { url: '/' }).reason).toBe(
      'Cannot effect "openUrl": nothing handles it. List a handler in `effects`.',
    )
  })
})

test.each([
  [{ type: 'selectTab', index: 0 }, 'Cannot selectTab: there is no tab bar at or above shop/catalog.'],
  [{ type: 'switchTo', route: 'catalog' }, 'Cannot switchTo "catalog": there is no switcher at or above shop/catalog.'],
  [
    { type: 'showDetail', route: 'catalog' },
    'Cannot showDetail "catalog": there is no split at or above shop/catalog.',
  ],
])('a command for a kind of container that the app does not declare is rejected: $type', (given, reason) => {
  const nav = createNavigator(stack('shop', { root: screen('catalog') }), { onRejected() {} })
  expect(nav.dispatch(given)).toEqual({ status: 'rejected', code: 'impossible', reason })
})
