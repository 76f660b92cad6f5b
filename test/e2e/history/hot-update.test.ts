import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { root } from '../../../scripts/run.js'
import { sourceAliases } from '../../../scripts/source-aliases.js'
import { launchBrowser } from '../support/browsers.ts'
import { watchComplaints } from '../views/controls.ts'

const sourceOf = (edition) => `
  import { createNavigator, screen, stack } from 'navscope'
  import { syncHistory } from 'navscope/history'
  const item = screen('item', { path: '/items/:id' })
  const nav = createNavigator(stack('app', { root: screen('home', { path: '/' }), routes: [item] }))
  syncHistory(nav)
  Object.assign(window, { nav, edition: ${edition} })
  import.meta.hot.accept()
`

test('a hot update of the module that calls syncHistory keeps the tree, the URL and the way back', async () => {
  mkdirSync(join(root, '.cache'), { recursive: true })
  const dir = mkdtempSync(join(root, '.cache', 'hot-'))
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }))
  writeFileSync(
    join(dir, 'index.html'),
    '<link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
  )
  writeFileSync(join(dir, 'main.js'), sourceOf(1))
  const server = await createServer({
    root: dir,
    configFile: false,
    logLevel: 'error',
    cacheDir: join(dir, 'vite'),
    resolve: { alias: sourceAliases },
    server: { host: '127.0.0.1', port: 0, fs: { allow: [root] } },
  })
  onTestFinished(() => server.close())
  const [browser] = await Promise.all([launchBrowser(), server.listen()])
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const complaints = watchComplaints(page)
  const read = () => page.evaluate(() => [edition, location.pathname, nav.state.root.children.length, !!window.first])

  await page.goto(server.resolvedUrls.local[0])
  await page.evaluate(() => {
    window.first = nav
    for (const id of ['1', '2']) nav.push({ route: 'item', params: { id } })
  })
  await expect.poll(() => server.ws.clients.size).toBe(1)
  writeFileSync(join(dir, 'main.js'), sourceOf(2))
  await expect.poll(read).toEqual([2, '/items/2', 3, true])
  await page.evaluate(() => {
    first.popToRoot()
    return void nav.back()
  })
  await expect.poll(read).toEqual([2, '/items/1', 2, true])
  await page.evaluate(() => history.forward())
  await expect.poll(read).toEqual([2, '/items/2', 3, true])
  expect(complaints).toEqual([])
})
