import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { attachScriptFor } from '../../src/automation/browser/page-scripts.ts'
import { launchChrome } from '../../src/automation/browser/launch-chrome.ts'
import { openApp } from '../sources/open-app.ts'
import { recordFlow, replayAt } from './flows/record-flow.ts'
import { serveFramework } from './serve.ts'

// Next.js's dev server has it all: hydration that warns of any difference, and Fast Refresh.
let browser, served

beforeAll(async () => {
  browser = await launchChrome()
  served = await serveFramework({ app: 'current/next-app', server: 'next', mode: 'development' })
})

afterAll(async () => {
  await browser?.close()
  await served?.close()
})

/** React DevTools' own backend, as its extension puts it into a page. */
const REACT_DEVTOOLS = `${readFileSync(join(import.meta.dirname, 'node_modules/react-devtools-core/dist/backend.js'), 'utf8')}
  ReactDevToolsBackend.initialize()`

const rootsKnownToDevTools = (page) =>
  page.evaluate(() => {
    const hook = window.__REACT_DEVTOOLS_GLOBAL_HOOK__
    return [...hook.rendererInterfaces.keys()].reduce((sum, id) => sum + hook.getFiberRoots(id).size, 0)
  })

test.each(['before', 'after'])(
  'React DevTools, put in %s Navscope, works; so do hydration and Fast Refresh',
  async (order) => {
    const scripts = [REACT_DEVTOOLS, attachScriptFor(served.url)]
    const complaints: string[] = []
    const app = await openApp(browser, served.url, {
      async prepare(page) {
        page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()))
        for (const script of order === 'before' ? scripts : scripts.toReversed())
          await page.evaluateOnNewDocument(script)
      },
    })
    await app.isAt('app/index')
    await app.press('products/1', 'product 1')
    await app.isAt('app/products.[id]')
    await app.page.type('input', 'Three')

    const file = join(served.dir, 'app/provider.jsx')
    const source = readFileSync(file, 'utf8')
    onTestFinished(() => writeFileSync(file, source))
    writeFileSync(file, source.replace('Shop', order))
    await expect.poll(() => app.page.$eval('footer', (footer) => footer.textContent)).toBe(order)
    expect(await app.page.$eval('input', (input) => input.value)).toBe('Three')

    await app.press('ticker', 'ticker')
    await app.isAt('app/ticker')
    expect(app.connection.agents).toHaveLength(1)
    expect(await rootsKnownToDevTools(app.page)).toBeGreaterThan(0)
    expect([...app.problems, ...complaints]).toEqual([])
  },
)

test("the requests of the overlay that shows an error are not the app's", async () => {
  const recording = await recordFlow(served.url, async (page) => {
    await page.waitForFunction(() => document.querySelector('nextjs-portal')?.shadowRoot?.querySelector('button'))
    const resolving = page.waitForResponse((one) => one.request().method() === 'POST' && one.url().includes('__nextjs'))
    await page.addScriptTag({ content: "throw new Error('The planted bug')" })
    await resolving
  })
  expect(recording.answers).toEqual([])
  const { status } = await replayAt(served.url, recording)
  expect(status).toBe('passed')
})
