import { expect, test } from 'vitest'
import { changesSince } from '../../src/devtools/model/leaks/leak-check.ts'
import { PageLog } from '../../src/devtools/model/page-log.ts'
import { Timeline } from '../../src/devtools/model/timeline.ts'
import { activeChain, pathOf } from '../../src/devtools/model/tree.ts'
import { connect, readAll } from '../agent/connect.ts'
import { account, checkout, note, product, signedIn } from '../core/app.ts'
import { watch } from './watch.ts'

async function logOf(act) {
  const { nav } = signedIn()
  const { agent } = await connect(nav)
  act(nav)
  const { entries } = await readAll(agent)
  return { entries: entries.filter(({ type }) => type !== 'collected'), page: new PageLog(agent.info) }
}

const pushAndPop = (times) => (nav) => {
  for (let id = 0; id < times; id++) [() => nav.push(product({ id: `${id}` })), () => nav.pop()].forEach((act) => act())
}

test('the tree after any earlier command can be had again', async () => {
  const { nav } = signedIn()
  const { caughtUp } = watch(nav)
  const paths = [nav.activePath()]
  nav.subscribe(({ type }) => type === 'command' && paths.push(nav.activePath()))
  nav.push(product({ id: '1' }))
  nav.present(checkout)
  nav.openLink('/mail/inbox/3')
  nav.selectTab(account)
  nav.restart()
  const page = await caughtUp()
  expect([...page.changes.values()].map((change) => pathOf(activeChain(page.treeAfter(change))))).toEqual(paths)
})

test('a batch that comes twice is taken once', async () => {
  const { entries, page } = await logOf(pushAndPop(2))
  const timeline = new Timeline()
  timeline.add(page, { entries: entries.slice(0, 3) })
  timeline.add(page, { entries })
  expect(timeline.lines.filter(({ type }) => type === 'change')).toHaveLength(5)
})

test('past its limit of lines it drops whole commands, counts them, and lets go of their nodes', async () => {
  const { entries, page } = await logOf(pushAndPop(500))
  const timeline = new Timeline({ lines: 100, characters: Infinity })
  for (const entry of entries) timeline.add(page, { entries: [entry] })
  expect(timeline.lines.length).toBeLessThanOrEqual(100)
  expect(timeline.lines[0]!.type).toBe('change')
  expect(timeline.dropped + page.changes.size).toBe(1_000)
  expect(Math.max(page.lives.size, timeline.lives.length)).toBeLessThan(35)
  expect(pathOf(activeChain(page.nodes))).toBe('app/main/shop/catalog')
})

test('it is bounded in size as well as in lines', async () => {
  const { entries, page } = await logOf((nav) => {
    for (let count = 0; count < 50; count++) nav.replace(note({ count, text: 'x'.repeat(3_000) }))
  })
  const timeline = new Timeline({ lines: Infinity, characters: 50_000 })
  timeline.add(page, { entries })
  expect(page.changes.size).toBeLessThan(10)
  expect(timeline.dropped).toBeGreaterThan(40)
})

test('clearing the log keeps what is running, and ends a look at the past', async () => {
  const { nav } = signedIn()
  const { panel, caughtUp } = watch(nav)
  pushAndPop(1)(nav)
  const page = await caughtUp()
  panel.choose({ change: page.changes.get(2) })
  panel.clearLog()
  const { lines, lives } = panel.follower.timeline
  expect([lines, lives.map(({ node }) => node.route), panel.choices.change]).toEqual([
    [],
    ['app', 'main', 'shop', 'catalog'],
    undefined,
  ])
})

test('with no confirmed collection, a leak check says that it could not judge', async () => {
  const { nav } = signedIn()
  const { panel, caughtUp } = watch(nav)
  const page = await caughtUp()
  // The control object goes in any collection, so only an agent that never sees one can show this.
  const { info } = panel.follower.agent!
  const answers = {
    read: { entries: [] },
    armLeakCheck: { ticket: 1 },
    judgeLeaks: { status: 'could-not-judge', reason: 'The control is alive.' },
  }
  await panel.leaks.check({ info, call: async (method) => answers[method] }, page)
  expect([panel.leaks.verdict, panel.leaks.problem]).toEqual([undefined, 'Could not judge. The control is alive.'])
})

test('a node that finished just before a leak check is judged by it, though the panel had not heard of it yet', async () => {
  const { nav } = signedIn()
  const { panel, caughtUp } = watch(nav)
  const page = await caughtUp()
  const { agent } = panel.follower
  pushAndPop(1)(nav)
  const clean = { status: 'judged', nodes: [], unjudged: 0 }
  const call = async (method, args) => (method === 'judgeLeaks' ? clean : agent.call(method, args))
  await panel.leaks.check({ info: agent.info, call }, page)
  await caughtUp()
  expect(changesSince(panel.leaks.verdict)).toEqual({ finished: 0, collected: 0 })
})
