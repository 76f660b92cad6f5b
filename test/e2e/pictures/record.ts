import { writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { connectToPage } from '../../../src/automation/browser/connect-to-page.ts'
import { attachScriptFor, viewerPage } from '../../../src/automation/browser/page-scripts.ts'
import { WholeReader } from '../../../src/bridge/whole-reader.ts'
import { toHtml } from '../../../src/recording/exports/html.ts'

/** Opens a page that is recorded. `read` gives the recording so far. */
export async function recordIn(browser, url) {
  const page = await (await browser.createBrowserContext()).newPage()
  const connection = await connectToPage(await page.createCDPSession())
  await page.evaluateOnNewDocument(attachScriptFor(url, { records: true }))
  await page.goto(url)
  await connection.waitForAgent(20_000)
  async function read() {
    const reader = new WholeReader()
    await reader.update(await connection.waitForAgent(20_000), true)
    return reader.recording
  }
  return { page, read }
}

/** Opens an exported page from the disk. `show` gives the frame in which a step's picture has been drawn. */
export async function openExport(browser, file, recording?) {
  if (recording) writeFileSync(file, toHtml(recording, { title: 'Test', viewer: viewerPage() }))
  const page = await (await browser.createBrowserContext()).newPage()
  await page.setViewport({ width: 1400, height: 1000 })
  await page.goto(pathToFileURL(file).href)
  async function show(step) {
    await page.locator(`.row.step[aria-posinset="${step}"]`).click()
    await page.waitForSelector(`.details h2::-p-text(Step ${step}:)`)
    return page.waitForSelector('.picture[aria-busy=false] iframe')
  }
  return { page, show }
}
