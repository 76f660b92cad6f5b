import { expect, onTestFinished, test } from 'vitest'
import { ChromeApp } from '../../src/automation/browser/chrome-app.ts'
import { recordFlow, replayAt } from './flows/record-flow.ts'
import { serveFramework } from './serve.ts'

const press = (page, name) => page.locator(`::-p-aria(${name})`).click()
const hydrated = (page) => page.waitForFunction(() => Object.keys(document.querySelector('a, button')).length > 0)

test("a later build shows what a server action rendered, and the Pages Router's first page gets its params", async () => {
  const app = { app: 'current/next-actions', server: 'next' }
  let served = await serveFramework(app)
  onTestFinished(() => served.close())
  const recording = await recordFlow(served.url, async (page) => {
    await hydrated(page)
    await press(page, 'Order')
    await press(page, 'Print')
  })
  expect(await replayAt(served.url, recording)).toMatchObject({ reproduced: true })
  await served.close()
  // In the same folder, as a module's id is made from its path.
  served = await serveFramework({ ...app, place: served.dir, env: { IS_FIXED: '1' } })
  expect(await replayAt(served.url, recording)).toMatchObject({ status: 'passed', title: 'Printed' })
  expect(await (await fetch(served.url)).text()).toContain('No orders')

  await ChromeApp.run({ url: `${served.url}items/7` }, async ({ agent }) => {
    const log = async () => JSON.stringify(await agent.call('read', { after: 0 }))
    await expect.poll(log).toContain('"params":{"id":"7"}')
  })
})

test("a static export's HEAD requests are not the app's", async () => {
  const served = await serveFramework({ app: 'current/next-export', server: 'next-export' })
  onTestFinished(() => served.close())
  const recording = await recordFlow(served.url, async (page) => {
    await Promise.all([page.waitForResponse((one) => one.request().method() === 'HEAD'), page.reload()])
    await press(page, 'About')
    await page.waitForSelector('h1')
  })
  expect(recording.answers).toEqual([])
  expect(await replayAt(served.url, recording)).toMatchObject({ status: 'passed' })
})
