// Shows that the core's cost grows no faster than the tree. Times are of the processor, not the clock.
import { createNavigator, screen, stack, switcher, tabs } from '../dist/core/index.js'
import { median } from './figures.js'

const ROUNDS = 7
const ROUND_MICROSECONDS = 60_000

const times = (length, item) => Array.from({ length }, (_, index) => item(index))

const home = screen('home')
const page = screen('page', { path: '/pages/:id', start: (self) => ({ id: self.params.id }) })
const pages = (count, prefix = '') => times(count, (index) => page({ id: prefix + index }))

function listenedTo(root) {
  const nav = createNavigator(root, {
    onRejected({ reason }) {
      console.error(reason)
      process.exit(1)
    },
  })
  nav.subscribe(() => {})
  return nav
}

function stackOf(depth) {
  const nav = listenedTo(stack('flow', { root: home, routes: [page] }))
  nav.setStack([home, ...pages(depth - 1)])
  return nav
}

/** Ten tabs, with `hidden` nodes in the nine that are not selected. */
function tabsWith(hidden) {
  const bar = tabs('bar', { tabs: times(10, (index) => stack(`tab${index}`, { root: home, routes: [page] })) })
  const nav = listenedTo(switcher('app', { initial: bar }))
  for (let index = 9; index >= 0; index--) {
    nav.selectTab(index)
    if (index) nav.setStack([home, ...pages(Math.ceil(hidden / 9))])
  }
  return nav
}

function pushAndPop(nav) {
  return () => {
    nav.push(page({ id: 'top' }))
    nav.pop()
  }
}

function processorTime() {
  const { user, system } = process.cpuUsage()
  return user + system
}

/** The median microseconds of each work. They take turns, so that a busy moment falls on all alike. */
function measure(works) {
  const counts = works.map(() => 1)
  const samples = times(ROUNDS + 2, () =>
    works.map((work, index) => {
      const since = processorTime()
      let runs = 0
      for (; processorTime() - since < ROUND_MICROSECONDS; runs += counts[index]) {
        for (let run = 0; run < counts[index]; run++) work()
      }
      counts[index] = Math.ceil(runs / 20)
      return (processorTime() - since) / runs
    }),
  ).slice(2)
  return works.map((_, index) => median(samples.map((round) => round[index])))
}

/** For each job, its usual size and how to set it up at a size. */
const JOBS = {
  'replace a whole stack': [
    100,
    (size) => {
      const nav = stackOf(1)
      const stacks = [pages(size, 'a'), pages(size, 'b')]
      return () => nav.setStack(stacks.reverse()[0])
    },
  ],
  'reverse a stack': [
    100,
    (size) => {
      const [nav, list] = [stackOf(1), pages(size)]
      return () => nav.setStack(list.reverse())
    },
  ],
  'push in a batch, pop to the root': [
    100,
    (size) => {
      const nav = stackOf(1)
      const commands = pages(size).map((destination) => ({ type: 'push', ...destination }))
      return () => nav.batch(commands) && nav.popToRoot()
    },
  ],
  'save, restart and restore': [
    100,
    (size) => {
      const nav = tabsWith(size)
      return () => {
        const saved = nav.save()
        nav.restart()
        nav.restore(saved)
      }
    },
  ],
  'reverse the tabs': [
    100,
    (size) => {
      const [nav, list] = [listenedTo(tabs('bar', { tabs: [home], routes: [page] })), pages(size)]
      return () => nav.setTabs(list.reverse())
    },
  ],
  'save and restore running tabs': [
    100,
    (size) => {
      const nav = listenedTo(tabs('bar', { tabs: [home], routes: [page] }))
      nav.setTabs(pages(size))
      for (let index = 0; index < size; index++) nav.selectTab(index)
      return () => nav.restore(nav.save())
    },
  ],
  'push and pop under nested flows': [
    10,
    (size) => {
      let root = home
      for (let level = 0; level < size; level++) root = stack(`level${level}`, { root, routes: level ? [] : [page] })
      return pushAndPop(listenedTo(root))
    },
  ],
  'start with many routes, open a link': [
    100,
    (size) => {
      const routes = times(size, (index) => screen(`page${index}`, { path: `/pages${index}/:id` }))
      return () => listenedTo(stack('flow', { root: home, routes })).openLink(`/pages${size - 1}/7`)
    },
  ],
}

console.table(
  Object.entries(JOBS).map(([job, [size, setUp]]) => {
    const [usual, tenfold] = measure([setUp(size), setUp(size * 10)])
    return {
      job,
      size,
      µs: Math.round(usual),
      'µs at 10 times': Math.round(tenfold),
      'ratio (linear: 10)': Number((tenfold / usual).toFixed(1)),
    }
  }),
)
