import fc from 'fast-check'
import { screen, stack, switcher, tabs } from 'navscope'
import { expect, test } from 'vitest'
import { app, observe } from './app.ts'
import { Model } from './model.ts'
import { treeOf } from './outline.ts'

// For a longer hunt: SEED=7 RUNS=5000 npx vitest run test/core/properties --testTimeout 0
const SEEDED = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) }

const pick = fc.constantFrom
const rarely = (value) => pick(undefined, undefined, undefined, value)
const few = (item) => fc.array(item, { maxLength: 3 })
const many = (item) => fc.array(item, { maxLength: 50, size: 'max' })

/** Commands of these types, with the fields of `address` and of `fields`. */
function commandOf(types, fields = {}, address = fc.constant({})) {
  return fc
    .tuple(fc.record({ type: pick(...types.split(' ')), ...fields }), address)
    .map(([own, to]) => ({ ...own, ...to }))
}

test('random commands do what the model predicts', () => {
  const [first, leaf] = [screen('first'), screen('leaf', { path: '/leaf' })]
  const page = screen('page', {
    path: '/pages/:id',
    enter: ({ params }) => params.id !== 'closed',
    start: (self) => self.guardLeave(() => self.params.id !== 'locked'),
  })
  const [flow, left, extra] = ['flow', 'left', 'extra'].map((name) => stack(name, { root: first }))
  const bar = tabs('bar', { tabs: [left, stack('right', { root: first, routes: [leaf] })], routes: [extra] })
  const root = switcher('root', { initial: screen('login'), routes: [bar, page, flow] })

  const card = pick(...['a', 'b', 'a', 'b', 'locked', 'closed'].map((id) => page({ id })), leaf(), first())
  const index = fc.nat(2)
  const inStack = fc.oneof(
    { weight: 4, arbitrary: commandOf('push', { repeat: rarely(true) }, card) },
    commandOf('pop', { count: pick(1, 1, 2) }),
    commandOf('popTo', { which: pick('first', 'last') }, card),
    commandOf('replace setRoot', {}, card),
    commandOf('setStack', { stack: few(card) }),
    commandOf('present', { repeat: rarely(true), pushed: pick([]) }, card),
    commandOf('present', { repeat: rarely(true), pushed: few(card) }, pick(flow(), flow(), leaf())),
    { weight: 2, arbitrary: commandOf('popToRoot dismiss dismissAll back finish') },
  )
  const command = fc.oneof(
    { weight: 14, arbitrary: inStack },
    { weight: 2, arbitrary: commandOf('selectTab', { index }) },
    commandOf('insertTab', { index, route: pick('extra', 'left', 'right') }),
    commandOf('removeTab', { index }),
    commandOf('switchTo', { route: pick('bar', 'bar', 'login'), force: rarely(true) }),
    commandOf('openLink openLink openLink restart', { url: pick('/leaf') }),
    commandOf('batch', { commands: few(inStack), force: rarely(true) }).filter(({ commands }) => commands.length > 0),
  )

  const statuses = new Set()
  const agrees = (commands) => {
    const model = new Model()
    const { nav, errors } = observe(root)
    const cards = (node = nav.state.root) => [
      ...(node.kind === 'screen' ? [[node.id, [node.route, ...Object.values(node.params)].join(':')]] : []),
      ...[...node.children, node.modal].filter(Boolean).flatMap((child) => cards(child)),
    ]
    const only = (some, others) =>
      [...some].flatMap(([id, name]) => (others.has(id) ? [] : String(name))).sort((a, b) => (a < b ? -1 : 1))
    for (const next of [{ type: 'switchTo', route: 'bar' }, ...commands]) {
      const before = new Map(cards())
      const { status } = nav.dispatch(next)
      const after = new Map(cards())
      expect({ status, started: only(after, before), finished: only(before, after), tree: treeOf(nav) }).toEqual({
        ...model.run(next),
        tree: model.outline(),
      })
      statuses.add(`${next.type} ${status}`)
    }
    expect(errors).toEqual([])
  }
  fc.assert(fc.property(many(command), agrees), SEEDED)
  expect(statuses.size).toBeGreaterThan(45)
})

/** The rules of a valid tree that `node` or something in it breaks. */
function faultsIn(node, ids = new Set()) {
  const { id, route, kind, children, modal, tabs: bar, selected } = node
  const opened = children.map((child) => child.opened).join(' ')
  const rules = {
    'has an id of its own': !ids.has(id) && ids.add(id),
    'has the children of its kind': {
      screen: /^$/,
      stack: /^root( push)*$/,
      switcher: /^root$/,
      tabs: /^tab( tab)*$/,
      split: /^sidebar( content)?( detail)?$/,
    }[kind].test(opened),
    'has a kind of modal only if it is one': (node.opened === 'modal') === !!node.as,
    'presents a modal': !modal || modal.opened === 'modal',
    'runs its started tabs': !bar || `${bar.flatMap((tab) => tab.id ?? [])}` === `${children.map((child) => child.id)}`,
    'selects what is running': bar ? bar[selected]?.id : kind === 'split' ? children[selected] : selected === undefined,
  }
  return [
    ...Object.keys(rules).flatMap((rule) => (rules[rule] ? [] : `${route} #${id} ${rule}`)),
    ...[...children, modal].filter(Boolean).flatMap((child) => faultsIn(child, ids)),
  ]
}

test('any command from any coordinator keeps the tree valid, and a second run gives the same trees and ids', () => {
  const id = pick('1', '2')
  const named = pick(
    ...'app login main shop catalog account profile orders mail folders checkout address payment confirm gone'.split(
      ' ',
    ),
  )
  const address = fc.oneof(
    { weight: 3, arbitrary: fc.record({ route: named }) },
    fc.record({ route: pick('product', 'reviews'), params: fc.record({ id }) }),
    fc.record({ route: pick('folder'), params: fc.record({ folder: id }) }),
    fc.record({ route: pick('letter'), params: fc.record({ folder: id, id }) }),
  )
  const single = fc.oneof(
    { weight: 4, arbitrary: commandOf('push present navigate showDetail', { repeat: rarely(true) }, address) },
    commandOf('popTo replace setRoot insertTab switchTo', { select: rarely(true) }, address),
    { weight: 2, arbitrary: commandOf('pop popToRoot dismiss dismissAll back finish', { top: rarely(true) }) },
    commandOf('dismiss finish restart selectTab', { route: named }),
    commandOf('selectTab selectTab removeTab', { index: fc.nat(3) }),
    commandOf('setStack setTabs', { stack: few(address), tabs: few(address) }),
    commandOf('setParams', { params: pick({ q: 'tea' }, { id: '3' }, { folder: '3' }) }),
    commandOf('openLink', { url: pick('/', '/me/orders', '/mail/1/2', '/checkout/payment', '/sheets/a', '/%') }),
  )
  const command = fc.oneof(
    { weight: 10, arbitrary: single },
    commandOf('batch', { commands: few(single) }),
    commandOf('restore', { earlier: fc.nat(), keepHiddenTabs: rarely(true) }),
  )

  function play(steps, check) {
    const { nav, events, errors } = observe(app)
    const everStarted = [nav.coordinator(1), nav.coordinator(2)]
    nav.subscribe((event) => event.type === 'started' && everStarted.push(nav.coordinator(event.id)))
    const saves = []
    const states = [[{ type: 'switchTo', route: 'main' }], ...steps].map(([next, from]) => {
      saves.push(nav.save())
      const before = nav.state
      events.length = 0
      const issuer = from === undefined ? nav : everStarted.at(-1 - (from % everStarted.length))
      const outcome = issuer.dispatch({ ...next, tree: saves[(next.earlier ?? 0) % saves.length] })
      check?.({ nav, before, outcome, events, everStarted })
      return nav.state
    })
    events.length = 0
    nav.dispose()
    return { states, errors, everStarted, events }
  }

  const holds = (steps) => {
    const lives = new Map([1, 2].map((first) => [first, 'started']))
    const note = (events) => {
      for (const { type, id: node } of events.filter((event) => /started|finished/.test(event.type))) {
        lives.set(node, lives.has(node) ? `${lives.get(node)} ${type}` : type)
      }
    }
    const run = play(steps, ({ nav, before, outcome, events, everStarted }) => {
      note(events)
      const ids = new Set()
      const faults = faultsIn(nav.state.root, ids)
      for (const one of everStarted) {
        if (one.isFinished === ids.has(one.id)) faults.push(`${one.path} runs only while it is in the tree`)
      }
      if (outcome.status !== 'applied' && (nav.state !== before || events.length > 1)) faults.push('it changes nothing')
      const after = nav.state
      if (nav.restore(nav.save()).reason || nav.state !== after) faults.push('its own saved tree changes nothing')
      expect(faults).toEqual([])
    })
    note(run.events)
    expect([run.errors, [...new Set(lives.values())]]).toEqual([[], ['started finished']])
    expect(JSON.stringify(play(steps).states)).toBe(JSON.stringify(run.states))
  }
  fc.assert(fc.property(many(fc.tuple(command, fc.option(fc.nat(12), { nil: undefined, freq: 2 }))), holds), SEEDED)
})
