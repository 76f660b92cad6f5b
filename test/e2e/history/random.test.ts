import assert from 'node:assert/strict'
import { expect, test, vi } from 'vitest'
import { IS_CHROMIUM, IS_WEBKIT } from '../support/browsers.ts'
import { back, checkout, logIn, logOut, POLLING, product, push, selectTab, shareBrowser } from './tab.ts'

const STEPS = Number(process.env.HISTORY_STEPS ?? 60)
const SEEDS = (process.env.HISTORY_SEEDS ?? '1,2').split(',').map(Number)
const LINKS = ['/', '/?q=mug', '/products/1', '/me', '/me/orders', '/help/a', '/checkout/payment', '/edit', '/nowhere']
const ADD_NO_ENTRY = ['back', 'pop', 'popToRoot', 'dismiss', 'dismissAll', 'setParams']

const open = shareBrowser()

/** A linear congruential generator. Its low bits are poor, so a pick uses the high ones. */
function seeded(seed) {
  let state = Math.imul(seed, 2654435761)
  return (choices) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return choices[Math.floor((state / 2 ** 32) * choices.length)]
  }
}

/** The saved nodes from the root to the top. */
function chainOf(node) {
  const next = node.modal ?? node.children?.[node.selected ?? node.children.length - 1]
  return next ? [node, ...chainOf(next)] : [node]
}

/** A saved tree without its hidden tabs, which a traversal leaves as they are. */
function inFront({ children, modal, ...node }) {
  const shown = node.kind === 'tabs' ? [children[node.selected]] : children
  return { ...node, children: shown?.map(inFront), modal: modal && inFront(modal) }
}

function headingOf({ tree }) {
  const { route, params = {} } = chainOf(tree.root).at(-1)
  return [route, ...Object.values(params)].join(' ')
}

function pickCommand(pick, { path }) {
  if (path === 'app/login') return logIn
  const id = pick(['1', '2', '3', 'é /?'])
  if (path.endsWith('catalog') && pick([true, false])) return { type: 'setParams', params: { q: id } }
  const screen = pick([product(id), product(id), push('settings'), push('orders')])
  return pick([
    ...Array(3).fill(screen),
    ...Array(2).fill(back),
    checkout,
    ...['shop', 'account', 'help'].map(selectTab),
    { ...screen, type: 'replace' },
    { type: 'pop', count: 2 },
    { type: pick(['popToRoot', 'dismiss', 'dismissAll']) },
    { type: 'openLink', url: pick(LINKS) },
    { type: 'showDetail', route: 'article', params: { slug: id } },
    { type: 'batch', commands: [back, screen] },
    pick([push('editor'), { ...logOut, force: true }, selectTab('shop')]),
  ])
}

/** Drives one tab, and remembers what each of the browser's entries showed when it was last current. */
class Walk {
  log = []
  #seen = new Map()
  #logouts = 0

  constructor(tab, pick, prefix, isOldBrowser) {
    Object.assign(this, { tab, pick, prefix, isOldBrowser })
  }

  /** Answers any prompt, and waits until URL, tree and screen agree. Tells whether the user chose to stay. */
  async settle() {
    const agrees = async () => {
      const now = await this.tab.read()
      this.now = now
      assert.deepEqual(now.screen, headingOf(now))
      if (now.screen === 'discard') return
      assert.deepEqual(now.isBusy, false)
      assert.deepEqual(now.href.replace(/#reviews$/, ''), this.prefix + now.url)
    }
    await vi.waitFor(agrees, POLLING)
    if (this.now.screen !== 'discard') return false
    const result = this.pick([true, true, false])
    this.log.push(`answer ${result}`)
    await this.tab.run({ type: 'finish', result })
    return (await this.settle()) || !result
  }

  async step() {
    const { pick, now: before } = this
    const kind = pick([
      ...Array(9).fill('command'),
      ...Array(6).fill('traverse'),
      'burst',
      'burst',
      'reload',
      'race',
      pick(['typeUrl', 'fragment', 'foreignEntry']),
    ])
    await this[kind](before)
    if (this.now.path === 'app/login' && before.path !== 'app/login') this.#logouts++
    this.#seen.set(this.now.id, { ...this.now, logouts: this.#logouts })
  }

  async command(before) {
    const command = pickCommand(this.pick, before)
    this.log.push(JSON.stringify(command))
    await this.tab.run(command)
    await this.settle()
    assert.ok(
      this.now.index <= before.index + (ADD_NO_ENTRY.includes(command.type) ? 0 : 1),
      'It added too many entries.',
    )
  }

  /** Several commands in one task. They rewrite entries on their way, unseen. */
  async burst(before) {
    const commands = [1, 2, 3, 4].map(() => pickCommand(this.pick, before)).filter(({ type }) => type !== 'switchTo')
    this.log.push(JSON.stringify(commands))
    // What would be issued behind a prompt is left out.
    await this.tab.page.evaluate((all) => all.some((command) => nav.dispatch(command).status === 'queued'), commands)
    await this.settle()
    this.#seen.clear()
  }

  async traverse(before) {
    const deltas = [-1, -1, -1, -2, -4, 1, 1, 2, 3].filter((by) => before.ids[before.index + by])
    if (!deltas.length) return
    const delta = this.pick(deltas)
    this.log.push(`go ${delta}`)
    const then = this.#seen.get(before.ids[before.index + delta])
    await this.tab.go(delta)
    const stayed = await this.settle()
    if (stayed) assert.deepEqual([this.now.href, this.now.tree], [before.href, before.tree])
    else if (before.path === 'app/login') assert.deepEqual(this.now.path, 'app/login')
    else if (then?.logouts === this.#logouts && then.path !== 'app/login') {
      assert.deepEqual(
        [this.now.id, this.now.href, inFront(this.now.tree.root)],
        [then.id, then.href, inFront(then.tree.root)],
      )
    }
  }

  /** A command and the browser's button in the same task. Either may win. */
  async race(before) {
    if (before.index < 1 || before.path === 'app/login') return
    // With only `history.go`, the app's way back would add to the user's, and could leave the site.
    const backwards = this.isOldBrowser ? [] : [back, { type: 'popToRoot' }]
    // In the others a push cancels the Back, and nothing tells that it has.
    const command = this.pick([...(IS_CHROMIUM ? [product('r'), checkout] : []), ...backwards])
    if (!command) return
    this.log.push(`Back and ${JSON.stringify(command)}`)
    const both = (meanwhile) => {
      history.back()
      nav.dispatch(meanwhile)
    }
    await this.tab.moves(() => this.tab.page.evaluate(both, command))
    await this.settle()
    this.#seen.clear()
  }

  async reload(before) {
    this.log.push('reload')
    await this.tab.reload()
    await this.settle()
    assert.deepEqual([this.now.id, this.now.href, this.now.tree], [before.id, before.href, before.tree])
  }

  async typeUrl(before) {
    // With no guard, a typed URL would open a signed-in screen.
    if (before.path === 'app/login') return
    const url = this.pick(LINKS)
    this.log.push(`type ${url}`)
    await this.tab.load(this.prefix + url)
    if (!(await this.settle())) assert.deepEqual(this.now.url, url)
  }

  async fragment(before) {
    if (this.prefix.endsWith('#')) return
    this.log.push('fragment')
    await this.tab.page.evaluate(() => {
      location.hash = 'reviews'
    })
    await this.settle()
    assert.deepEqual(this.now.tree, before.tree)
  }

  async foreignEntry() {
    this.log.push('foreign entry')
    await this.tab.page.evaluate(() => history.pushState({ isOthers: true }, ''))
    await this.command(await this.tab.read())
  }
}

test.each(SEEDS)(
  'URL, tree and screen agree after each random step, seed %i',
  async (seed) => {
    const [prefix, options] = seed % 2 ? ['/store', { base: '/store' }] : ['/#', { hash: true }]
    const isOldBrowser = seed % 3 === 2 || IS_WEBKIT
    const tab = await open(`${prefix}/`, { options, isOldBrowser })
    tab.page.on('dialog', (dialog) => dialog.accept())
    const walk = new Walk(tab, seeded(seed), prefix, isOldBrowser)
    await walk.settle()
    for (let step = 1; step <= STEPS; step++) {
      await walk.step().catch((cause) => {
        throw new Error(`Step ${step} failed. The last were:\n${walk.log.slice(-25).join('\n')}`, { cause })
      })
      walk.log.push(`  → ${walk.now.index}/${walk.now.length} ${walk.now.href} ${walk.now.path}`)
    }
    await walk.reload(walk.now)
    expect(walk.log).toContain('go -1')
  },
  60_000 + STEPS * 1000,
)
