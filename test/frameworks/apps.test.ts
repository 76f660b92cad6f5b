import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { startNode } from '../e2e/leaks/run-node.ts'
import { chromeWith } from '../e2e/panel/devtools.ts'
import { filesOf } from '../e2e/panel/files.ts'
import { copyPackage } from '../e2e/support/copy-package.ts'
import { testContract } from '../sources/contract.ts'
import { openApp, press, titleIn } from '../sources/open-app.ts'
import { APPS } from './apps.ts'
import { serveFramework } from './serve.ts'
import { exhaustiveUnless } from '../tags.ts'

// Each app's production build, with the installed extension and the built CLI. `?leak` plants its leak.
const IN_CLIENTS = ['Next.js App Router', 'Vue Router']

let built, chrome, files

beforeAll(async () => {
  built = copyPackage()
  chrome = await chromeWith(built.extension)
  files = await filesOf(chrome.browser, built.dir)
})

afterAll(async () => {
  await chrome?.close()
  built?.remove()
})

async function navscope(command, url, ...args) {
  const { code, stdout } = await startNode([built.cli, command, '--url', url, '--json', ...args], { cwd: built.dir })
    .ended
  return { code, ...JSON.parse(stdout) }
}

describe.for(APPS.map((app) => [app.name, app]))('%s', ([, source]) => {
  const { path, route } = source
  let served
  beforeAll(async () => {
    served = await serveFramework(source)
  })
  afterAll(() => served?.close())

  async function open(query = '') {
    const app = await openApp(chrome.browser, served.url + query, { attach: true })
    await app.shows('home')
    await app.isAt(path('home'))
    return app
  }

  testContract(source, open)

  test(
    'the panel attaches, shows it, records it and marks its leak, and the recording replays',
    exhaustiveUnless(IN_CLIENTS.includes(source.name)),
    async () => {
      const page = await chrome.browser.newPage()
      onTestFinished(() => page.close())
      await page.goto(`${served.url}?leak`)
      const panel = await chrome.openPanel(page, { width: 1300, height: 800 })
      await panel.press('Inspect this page')
      await expect.poll(panel.shownApp).toContain(source.router)
      await expect.poll(panel.activePath).toBe(path('home'))
      for (const [label, title, screen] of [
        ['products/1', 'product 1', 'product'],
        ['ticker', 'ticker', 'ticker'],
        ['members', 'login', 'login'],
      ]) {
        await press(page, label, title)
        await expect.poll(panel.activePath).toBe(path(screen))
      }
      await panel.press('Check for leaks')
      await expect.poll(() => panel.boxes('[data-state=leaked]')).toEqual([`${route('ticker')}:leaked`])

      await panel.press('Export the recording')
      await panel.press('Recording file')
      await panel.press('Save the file')
      await files.downloaded('recording.navscope.json')
      renameSync(join(built.dir, 'recording.navscope.json'), join(built.dir, 'walk.json'))
      await press(page, 'products/2', 'product 2')
      await panel.press('Recording')
      await panel.press('Replay')
      await expect.poll(() => panel.text('.view .banner'), { timeout: 40_000 }).toMatch(/^Replayed/)
      expect(await titleIn(page)).toBe('product 2')
      expect(await navscope('replay', served.url, 'walk.json')).toMatchObject({ code: 0 })
    },
  )

  test(
    '`navscope leaks` finds the planted leak from the URL alone, and passes the clean twin',
    exhaustiveUnless(IN_CLIENTS.includes(source.name)),
    async () => {
      const visited = expect.arrayContaining(['product', 'ticker'].map(route))
      expect(await navscope('leaks', `${served.url}?leak`, '--grace', '0')).toMatchObject({
        code: 1,
        visited,
        doubts: [],
        leaks: [
          {
            route: route('ticker'),
            signature: expect.stringMatching(/^listener\(resize\):\w+\.jsx#.*onResize$/),
            growth: { listeners: 1 },
            origin: {
              excerpt: expect.arrayContaining([
                { line: expect.any(Number), text: expect.stringContaining('addEventListener') },
              ]),
            },
          },
        ],
      })
      expect(await navscope('leaks', served.url)).toMatchObject({ code: 0, visited, pageErrors: [] })
    },
  )

  if (source.app !== 'current/next-app') return

  test('a layout is a node, and so is a slot that has taken over the URL', async () => {
    const app = await open()
    await app.send({ type: 'openLink', url: '/account/orders' })
    await app.isAt('app/account.layout/account.orders')
    await app.send({ type: 'openLink', url: '/photos/1' })
    await app.isAt('app/@modal.(.)photos.[id]')
    expect((await app.commands()).at(-1)).toMatchObject({ status: 'applied', drop: [] })
    expect(app.problems).toEqual([])
  })
})
