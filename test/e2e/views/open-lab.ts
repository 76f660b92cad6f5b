import { join } from 'node:path'
import { afterAll, afterEach, assert, beforeAll, beforeEach } from 'vitest'
import { launchBrowser, prefer } from '../support/browsers.ts'
import { serveApp } from '../support/serve-app.ts'
import { watchComplaints } from './controls.ts'

/** One build, browser and page for a test file. Each test gets a new navigator, with reduced motion unless `motion`. */
export function openLab({ motion = false, folder = 'lab' } = {}) {
  let app, complaints
  const lab = {
    browser: undefined,
    page: undefined,
    /** Runs code in the page, and waits for React to draw what it did. */
    run: async (code, ...args) => {
      const result = await lab.page.evaluate(code, ...args)
      await lab.page.evaluate(() => drawn())
      return result
    },
    mount: (setup) => lab.run((given) => window.lab.mount(given), setup),
    visible: () => lab.page.evaluate(() => drawn().then(visible)),
    resize: (width) => lab.page.setViewport({ width, height: 600 }),
    prefer: ({ scheme = 'light', reducedMotion = !motion } = {}) =>
      prefer(lab.page, { scheme, motion: !reducedMotion }),
  }
  beforeAll(async () => {
    ;[app, lab.browser] = await Promise.all([serveApp(join(import.meta.dirname, folder)), launchBrowser({ motion })])
    lab.page = await lab.browser.newPage()
    complaints = watchComplaints(lab.page)
    await lab.page.goto(app.url)
  })
  beforeEach(async () => {
    await Promise.all([lab.resize(1000), lab.prefer()])
    await lab.mount()
  })
  afterEach(() => {
    assert.deepEqual(complaints.splice(0), [])
  })
  afterAll(() => Promise.all([lab.browser?.close(), app?.close()]))
  return lab
}
