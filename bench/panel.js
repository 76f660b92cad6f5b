// What the tooling costs, with the real extension in real DevTools. Run `npm run build` first.
//   node bench/panel.js [overhead] [paint] [memory]
// SHOP=Router measures the overhead in that shop alone.
import { join } from 'node:path'
import { root } from '../scripts/run.js'
import { median, report } from './figures.js'
import { loadSource } from './load-source.js'
import { threadClock } from './thread-clock.js'

const { chromeWith } = await loadSource('test/e2e/panel/devtools.ts')
const { serveApp, serveShop } = await loadSource('test/e2e/support/serve-app.ts')

const OVERHEAD_ROUNDS = 21

function compare(work, [baseName, base], [name, value], unit, atMost) {
  const figures = `${value.toFixed(1)} ${unit} ${name}, ${base.toFixed(1)} ${unit} ${baseName}`
  report(work, value / base, { atMost }, figures)
}

/** Runs in the shop: opens a product and goes back, and gives the time from each click to the frame that shows it. */
async function browse(times) {
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
  const taken = []
  for (let count = 0; count < times; count++) {
    let total = 0
    for (const selector of ['a[href="/products/42"]', 'button[aria-label="Back"]']) {
      await new Promise((resolve) => setTimeout(resolve, 60))
      await painted()
      const start = performance.now()
      document.querySelector(selector).click()
      await painted()
      total += performance.now() - start
    }
    taken.push(total / 2)
  }
  return taken
}

/** The shop on our navigator is inspected by its own call. The one on React Router is attached to by the panel. */
const SHOPS = {
  'the shop': (isInspected) =>
    serveShop({ mode: 'production', define: { 'import.meta.env.DEV': String(isInspected) } }),
  async 'a shop on React Router'(isInspected, page, panel) {
    const app = await serveApp(join(root, 'bench/router-app'), { mode: 'production' })
    await page.goto(app.url)
    if (isInspected) await panel.press('Inspect this page')
    if (isInspected) await panel.frame.waitForSelector('.prompt')
    return app
  },
}

async function overhead(page, panel) {
  for (const name of Object.keys(SHOPS)) if (name.includes(process.env.SHOP ?? '')) await overheadIn(name, page, panel)
}

/** DevTools is open on the panel on both sides, so that only Navscope's own cost differs. */
async function overheadIn(shop, page, panel) {
  const sides = []
  for (const isInspected of [false, true])
    sides.push({ app: await SHOPS[shop](isInspected, page, panel), isInspected, painted: [], thread: [] })
  await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }])
  const clock = await threadClock(page)
  for (let round = 0; round < OVERHEAD_ROUNDS; round++) {
    for (const side of round % 2 ? sides.toReversed() : sides) {
      await page.goto(side.app.url)
      await page.waitForSelector('button')
      await page.evaluate(() => document.querySelector('form button')?.click())
      await page.waitForSelector('a[href="/products/42"]')
      if (side.isInspected) await panel.frame.waitForSelector('.prompt')
      await page.evaluate(browse, 5)
      const before = await clock.now()
      const taken = await page.evaluate(browse, 10)
      side.thread.push(((await clock.now()) - before) / 1000 / (2 * taken.length))
      side.painted.push(median(taken))
      // Or the side that is meant to be inspected could win by not being so.
      if (side.isInspected) await panel.frame.waitForSelector('::-p-xpath(//*[@class="cause"][contains(., "sx:")])')
    }
  }
  for (const [work, key] of [
    [`A navigation in ${shop}, click to frame`, 'painted'],
    [`A navigation in ${shop}, the page's processor time`, 'thread'],
  ]) {
    const [without, inspected] = sides.map((side) => side[key])
    // The machine's speed drifts by more than the cost that is looked for, so only neighbours in time are compared.
    const ratios = inspected.map((time, round) => time / without[round]).toSorted((a, b) => a - b)
    const quartiles = [1, 3].map((quarter) => ratios[(quarter * ratios.length) >> 2].toFixed(2)).join(' to ')
    const times = `${median(inspected).toFixed(1)} ms inspected, ${median(without).toFixed(1)} ms without`
    report(work, median(ratios), { atMost: 1.05 }, `${times}. The middle half of the rounds: ${quartiles}`)
  }
  for (const { app } of sides) await app.close()
}

async function openLab(page, panel, lab) {
  const name = `lab${Date.now()}`
  await page.goto(`${lab.url}?bare&name=${name}`)
  await panel.frame.waitForFunction(
    (name) => document.querySelector('select')?.selectedOptions[0].text.startsWith(name),
    {},
    name,
  )
}

/** In portions that the page's buffer holds, so that the panel gets every one. */
async function pushAndPop(page, panel, pairs) {
  for (let done = 0; done < pairs; done += 5_000) {
    const mark = `mark${Math.random()}`
    await page.evaluate((mark) => {
      for (let count = 1; count <= 5_000; count++) {
        window.nav.pushItem(count === 5_000 ? mark : `${count}`)
        window.nav.pop()
      }
    }, mark)
    await panel.frame.waitForFunction(
      (mark) => document.querySelector('.row-list').textContent.includes(mark),
      { timeout: 0 },
      mark,
    )
  }
}

/** Runs in the panel: the time of the first frame after the active path changes. */
function nextPaint() {
  window.painted = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      observer.disconnect()
      requestAnimationFrame(() => setTimeout(() => resolve(performance.timeOrigin + performance.now())))
    })
    observer.observe(document.querySelector('.active-path'), { characterData: true, childList: true, subtree: true })
  })
}

/** Runs in the panel: the time from each of some scrolls, or selections, to the frame that shows it. */
async function handle(how) {
  const list = document.querySelector('.row-list')
  const taken = []
  for (let count = 0; count < 20; count++) {
    const start = performance.now()
    if (how === 'scroll') list.scrollTop = Math.random() * list.scrollHeight
    else list.querySelectorAll('.row')[count % 8].click()
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
    taken.push(performance.now() - start)
  }
  list.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape', bubbles: true }))
  list.scrollTop = list.scrollHeight
  return taken
}

async function paint(page, panel, lab) {
  const sides = [10, 1_000].map((nodes) => ({ nodes, command: [], scroll: [], select: [] }))
  for (const side of [...sides, ...sides]) {
    await openLab(page, panel, lab)
    await page.evaluate((nodes) => {
      for (let n = 0; window.nav.state.nextId <= nodes; n++) {
        window.nav.dispatch({ type: 'insertTab', route: 'desk', params: { n }, select: true })
        for (let depth = 0; depth < 5; depth++) window.nav.pushItem(`${depth}`)
      }
    }, side.nodes)
    // A pair is four events: two commands, a start and a finish.
    if (side.nodes > 10) await pushAndPop(page, panel, 25_000)
    for (let count = 0; count < 60; count++) {
      await new Promise((resolve) => setTimeout(resolve, 50))
      await panel.frame.evaluate(nextPaint)
      const start = await page.evaluate(
        (isPush) => {
          const now = performance.timeOrigin + performance.now()
          window.nav.dispatch(isPush ? { type: 'push', route: 'settings' } : { type: 'pop' })
          return now
        },
        count % 2 === 0,
      )
      const taken = (await panel.frame.evaluate('painted')) - start
      if (count >= 20) side.command.push(taken)
    }
    for (const how of ['scroll', 'select']) side[how].push(...(await panel.frame.evaluate(handle, how)))
  }
  for (const how of ['command', 'scroll', 'select']) {
    const [small, large] = sides.map((side) => median(side[how]))
    compare(
      `From ${how} to painted panel`,
      ['at 10 nodes', small],
      ['at 1,000 nodes and 100,000 events', large],
      'ms',
      2,
    )
  }
}

async function memory(page, panel, lab) {
  async function megabytesOf({ client }) {
    // The watcher lets go of a node in a task after the collection, and a second one frees its notes.
    for (let count = 0; count < 3; count++) {
      await client.send('HeapProfiler.collectGarbage')
      await new Promise((resolve) => setTimeout(resolve, 300))
    }
    return (await client.send('Runtime.getHeapUsage')).usedSize / 2 ** 20
  }
  const measure = async () => ({ page: await megabytesOf(page.mainFrame()), panel: await megabytesOf(panel.frame) })
  await openLab(page, panel, lab)
  await pushAndPop(page, panel, 50_000)
  const early = await measure()
  await pushAndPop(page, panel, 450_000)
  const late = await measure()
  for (const side of ['page', 'panel'])
    compare(`Heap of the ${side}`, ['after 100,000', early[side]], ['after 1,000,000 commands', late[side]], 'MB', 1.2)
}

const BENCHES = { overhead, paint, memory }
const chosen = process.argv.slice(2)
const lab = await serveApp(join(root, 'test/e2e/panel/lab'), { mode: 'production' })
const chrome = await chromeWith(process.env.EXTENSION ?? join(root, 'dist/extension'))
try {
  const page = await chrome.browser.newPage()
  const panel = await chrome.openPanel(page, { width: 1200, height: 500 })
  for (const [name, bench] of Object.entries(BENCHES))
    if (!chosen.length || chosen.includes(name)) await bench(page, panel, lab)
} finally {
  await chrome.close()
  await lab.close()
}
