import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { press, titleIn } from '../../sources/open-app.ts'
import { ADAPTERS } from '../../sources/sources.ts'
import { startNode } from '../leaks/run-node.ts'
import { chromeWith } from '../panel/devtools.ts'
import { filesOf } from '../panel/files.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'
import { exhaustiveUnless } from '../../tags.ts'

// Each router's app, minified, with the installed extension and the built CLI. The twins differ in one cleanup.
let built, served, chrome, files

beforeAll(async () => {
  built = copyPackage()
  ;[served, chrome] = await Promise.all([
    serveApp('test/e2e/sources/apps', { mode: 'production' }),
    chromeWith(built.extension),
  ])
  files = await filesOf(chrome.browser, built.dir)
})

afterAll(async () => {
  await chrome?.close()
  await served?.close()
  built?.remove()
})

async function leaks(url, ...args) {
  const run = startNode([built.cli, 'leaks', '--url', url, '--json', ...args], { cwd: built.dir })
  const { code, stdout } = await run.ended
  return { code, ...JSON.parse(stdout) }
}

describe.each(ADAPTERS)('$name', ({ name, path, route }) => {
  const file = `${name}.json`
  const url = () => `${served.url}${name}/`

  test(
    'the panel shows the app, marks the leak and replays what it recorded, in which the CLI finds it too',
    exhaustiveUnless(name === 'tanstack-router'),
    async () => {
      const page = await chrome.browser.newPage()
      onTestFinished(() => page.close())
      await page.goto(`${url()}?leak`)
      const panel = await chrome.openPanel(page, { width: 1300, height: 800 })
      await expect.poll(panel.activePath).toBe(path('home'))
      await panel.press('Timeline')
      for (const [label, title, screen] of [
        ['products/1', 'product 1', 'product'],
        ['ticker', 'ticker', 'ticker'],
        ['back', 'product 1', 'product'],
        ['members', 'login', 'login'],
      ]) {
        await press(page, label, title)
        await expect.poll(panel.activePath).toBe(path(screen))
      }
      expect(await panel.boxes('[data-active=front]')).toEqual(['login'])

      await panel.press('Check for leaks')
      await expect.poll(() => panel.texts('.leak h2')).toEqual([`${route('ticker')} ${path('ticker')}`])
      expect(await panel.boxes('[data-state=leaked]')).toEqual(['ticker:leaked'])

      await panel.press('Export the recording')
      await panel.press('Recording file')
      await panel.press('Save the file')
      const recording = await files.downloaded('recording.navscope.json')
      renameSync(join(built.dir, 'recording.navscope.json'), join(built.dir, file))
      await panel.send(`navigate ${route('product')} {"id":"5"}`)
      await expect.poll(() => titleIn(page)).toBe('product 5')
      await panel.drop(file, recording)
      await (await panel.frame.waitForSelector('select[aria-label=Speed]')).select('4')
      await panel.press('Replay')
      await expect.poll(() => panel.text('.view .banner'), { timeout: 40_000 }).toMatch(/^Replayed/)
      expect(await titleIn(page)).toBe('login')
      await panel.press('Close this recording')

      expect(await leaks(`${url()}?leak`, file, '--grace', '0')).toMatchObject({
        code: 1,
        doubts: [],
        leaks: [
          { route: route('ticker'), cause: 'listener', signature: 'listener(resize):screens.tsx#Ticker.onResize' },
        ],
      })
    },
  )

  test('`navscope leaks` passes the clean twin, on routes that it visits by itself', async () => {
    const visited = ['product', 'ticker'].map(route)
    expect(await leaks(url(), '--only', visited.join())).toMatchObject({ code: 0, status: 'clean', leaks: [], visited })
  })
})
