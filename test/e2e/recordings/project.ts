import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { connectToPage } from '../../../src/automation/browser/connect-to-page.ts'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { writeRecording } from '../../../src/recording/write.ts'
import { startNode } from '../leaks/run-node.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'

/** Each act waits until the address bar has caught up with the screen. */
function userOf(page) {
  const reaches = (url) =>
    page.waitForFunction((url) => location.pathname === (url ?? window.nav?.url()), { polling: 5 }, url)
  return {
    reaches,
    /** Issues a command in a click, which is how the agent tells the user's from the app's. */
    async issue(command) {
      await page.evaluate((command) => {
        addEventListener('click', () => window.nav.dispatch(command), { once: true })
        dispatchEvent(new MouseEvent('click'))
      }, command)
      await reaches(undefined)
    },
    async move(way: 'back' | 'forward', url) {
      await page.evaluate((way) => history[way](), way)
      await page.waitForFunction((url) => window.nav.url() === url, { polling: 5 }, url)
    },
  }
}

export const push = (route, params?) => ({ type: 'push', route, ...(params && { params }) })
export const pop = { type: 'pop' }

/** A user's project for the tests of one file: the built package, and the app being served. */
export function setUpProject() {
  let built
  let app
  beforeAll(async () => {
    built = copyPackage()
    cpSync(join(import.meta.dirname, 'app'), join(built.dir, 'app'), { recursive: true })
    app = await serveApp(join(built.dir, 'app'), { mode: 'production' })
  })
  afterAll(async () => {
    await app?.close()
    built?.remove()
  })

  const node = (args, env?) => startNode(args, { cwd: built.dir, env }).ended
  const write = (file, text) => writeFileSync(join(built.dir, file), text)
  return {
    node,
    write,
    url: () => app.url,
    read: (file) => JSON.parse(readFileSync(join(built.dir, file), 'utf8')),
    cli: (...args) => node([built.cli, ...args]),
    cliOnApp: (...args) => node([built.cli, ...args, '--url', app.url]),
    /** Uses the app in Chromium, and saves what its agent recorded. */
    async record(file, act) {
      const browser = await launchChrome()
      try {
        const page = await browser.newPage()
        await page.goto(app.url)
        await act(userOf(page), page)
        const connection = await connectToPage(await page.createCDPSession())
        const recording = await connection.agents[0].call('getRecording', {})
        write(file, writeRecording(recording))
        return recording
      } finally {
        await browser.close()
      }
    },
  }
}
