import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { chromeWith, loadingAnew } from '../panel/devtools.ts'
import { filesOf } from '../panel/files.ts'
import { PASSWORD, startNotesBackend } from './backend.ts'
import { meetTheBug } from './flows.js'
import { makeProject, serveNotes } from './project.ts'

let project, app, chrome

beforeAll(async () => {
  project = makeProject({ extension: true })
  app = await serveNotes('broken')
  chrome = await chromeWith(project.extension)
})

afterAll(async () => {
  await chrome?.close()
  await app?.close()
  project?.remove()
})

test('a tester records everything in the panel, strikes a value out, and replays it with no backend', async () => {
  const backend = await startNotesBackend()
  onTestFinished(() => backend.close())
  const files = await filesOf(chrome.browser, project.dir)
  const page = await chrome.browser.newPage()
  await page.goto(app.url)
  await page.evaluate((host) => localStorage.setItem('backend', `http://${host}`), backend.host)
  const panel = await chrome.openPanel(page, { width: 1300, height: 560 })
  const banners = () => expect.poll(() => panel.text('.banner'))
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  await panel.press('Inspect this page')
  await panel.press('Recording')
  await loadingAnew(page, () => panel.press('Record everything'))
  await banners().toContain('Recording everything')
  expect(errors).toEqual([])

  await meetTheBug(page)
  await expect.poll(() => panel.texts('.row.step .outcome')).toEqual(['page error'])
  await expect.poll(() => panel.texts('.row.step')).toHaveLength(14)
  await panel.press('Stop')
  await banners().not.toContain('Recording everything')
  backend.close()

  await panel.press('Export the recording')
  await panel.press('Recording file')
  await expect.poll(() => panel.text('.review')).toContain('ann@example.com')
  await panel.click('[aria-label="What you typed"] .link')
  await expect.poll(() => panel.text('[aria-label="What you typed"]')).not.toContain('ann@example.com')
  await panel.press('Save the file')
  const text = await files.downloaded('recording.navscope.json')
  expect(text).not.toMatch(new RegExp(`ann@|${PASSWORD}`))
  expect(Object.keys(JSON.parse(text).standIns)).not.toContain('password2')
  expect(JSON.parse(text).start.gaps ?? JSON.parse(text).steps.find(({ gaps }) => gaps)).toBeUndefined()

  const storage = () => page.evaluate(() => Object.fromEntries(Object.entries(localStorage)))
  const own = await storage()
  await panel.drop('bug.json', text)
  await expect.poll(() => panel.text('.view .toolbar')).toContain('bug.json')
  await panel.frame.select('[aria-label=Speed]', 'Infinity')
  await panel.click('::-p-xpath(//*[contains(@class, "gutter")][.="8"])')
  await panel.press('Replay')
  await banners().toContain('Paused before step 8')
  expect(await page.evaluate(() => document.querySelector('[name=title]').value)).toBe('Tea')
  await panel.press('Resume')
  await banners().toMatch(/\(Click Make a link\) reproduced the recorded page error/)
  expect(await storage()).not.toEqual(own)
  await loadingAnew(page, () => panel.press('Give the page back'))
  expect(await storage()).toEqual(own)

  // A replay that diverges shows the recorded page beside the present one.
  const { steps, ...rest } = JSON.parse(text)
  const gone = { type: 'click', target: { role: 'button', name: 'Gone' }, picture: steps[7].picture }
  await panel.drop('gone.json', JSON.stringify({ ...rest, steps: [gone] }))
  await expect.poll(() => panel.text('.view .toolbar')).toContain('gone.json')
  await panel.press('Replay')
  await banners().toContain('Step 1 (Click Gone) diverged')
  await expect.poll(() => panel.frame.$$eval('.picture[aria-busy=false] iframe', ({ length }) => length)).toBe(2)
})
