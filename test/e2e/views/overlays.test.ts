import { join } from 'node:path'
import { afterAll, afterEach, assert, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { launchBrowser, prefer } from '../support/browsers.ts'
import { serveApp } from '../support/serve-app.ts'
import { isSpoken, press, settle, watchComplaints } from './controls.ts'

let app, browser, page, complaints

beforeAll(async () => {
  ;[app, browser] = await Promise.all([serveApp(join(import.meta.dirname, 'overlays')), launchBrowser()])
  page = await browser.newPage()
  complaints = watchComplaints(page)
  await page.setViewport({ width: 1000, height: 600 })
  await prefer(page)
})
beforeEach(() => page.goto(app.url))
afterEach(() => {
  assert.deepEqual(complaints.splice(0), [])
})
afterAll(() => Promise.all([browser?.close(), app?.close()]))

const state = () => page.evaluate(() => [nav.activePath(), ...chosen])
const focusedName = () => page.evaluate(() => document.activeElement.id || document.activeElement.textContent)

/** Clicks where the last such element is painted, once nothing lies over it. */
async function clickOn(selector) {
  await settle(page)
  const point = await page.waitForFunction(
    (wanted) => {
      const element = [...document.querySelectorAll(wanted)].at(-1)
      const { x, y, width, height } = element?.getBoundingClientRect() ?? new DOMRect()
      const centre = [x + width / 2, y + height / 2]
      return element?.contains(document.elementFromPoint(...centre)) && centre
    },
    {},
    selector,
  )
  await page.mouse.click(...(await point.jsonValue()))
}

describe.each(['Radix', 'MUI'])('a select of %s in a sheet', (id) => {
  test('takes a choice by mouse, and screen readers reach it', async () => {
    await press(page, 'Open')
    await clickOn(`#${id}`)
    await expect.poll(() => isSpoken(page, 'Jug')).toBe(true)
    await clickOn('[role=option]')
    await expect.poll(state).toEqual(['app/home/form', 'Jug'])
    await expect.poll(focusedName).toBe(id)
  })

  test('takes one by keyboard, and Esc closes it before it closes the sheet', async () => {
    await press(page, 'Open')
    await page.focus(`#${id}`)
    for (const [key, focus] of [
      ['Enter', 'Mug'],
      ['ArrowDown', 'Jug'],
      ['Enter', id],
      ['Enter', 'Jug'],
      ['Escape', id],
    ]) {
      await page.keyboard.press(key)
      await expect.poll(focusedName).toBe(focus)
      await settle(page)
    }
    expect(await state()).toEqual(['app/home/form', 'Jug'])
    await page.keyboard.press('Escape')
    await expect.poll(state).toEqual(['app/home', 'Jug'])
  })

  test('is closed by a click on the backdrop, which leaves the sheet open', async () => {
    await press(page, 'Open')
    await clickOn(`#${id}`)
    await expect.poll(focusedName).toBe('Mug')
    await page.mouse.click(20, 400)
    await expect.poll(focusedName).toBe(id)
    expect(await state()).toEqual(['app/home/form'])
  })
})

describe.each(['sonner', 'react-hot-toast'])('a toast of %s', (library) => {
  test.each(['before', 'after'])('that appears %s a sheet opens lies over it, and its button works', async (when) => {
    if (when === 'after') await press(page, 'Open')
    await page.evaluate((name) => void toasts[name](), library)
    await expect.poll(() => isSpoken(page, 'Undo')).toBe(true)
    if (when === 'before') await press(page, 'Open')
    expect(await isSpoken(page, 'Undo')).toBe(true)
    await clickOn('[aria-live] button')
    await expect.poll(state).toEqual(['app/home/form', 'undone'])
  })
})

test('the page’s own header stays under the backdrop, out of reach of the keyboard and of screen readers', async () => {
  const reachable = async () => [await isSpoken(page, 'Account'), await isSpoken(page, 'Open')]
  await press(page, 'Open')
  expect(await reachable()).toEqual([false, false])
  expect(await page.evaluate(() => document.elementFromPoint(20, 45).className)).toBe('navscope-backdrop')
  await page.focus('dialog button')
  const stops = new Set()
  for (let presses = 0; presses < 6; presses++) {
    await page.keyboard.press('Tab')
    stops.add(
      await page.evaluate(() => document.activeElement === document.body || !!document.activeElement.closest('dialog')),
    )
  }
  expect([...stops]).toEqual([true])
  await press(page, 'Close')
  expect(await reachable()).toEqual([true, true])
})

test('a menu that is open only while its screen is shown does not block the screen that covers it', async () => {
  await press(page, 'Actions')
  await expect.poll(focusedName).toBe('Archive')
  await page.evaluate(() => void nav.push({ route: 'next' }))
  await expect.poll(() => page.evaluate(() => !!document.querySelector('[role=menu]'))).toBe(false)
  expect(await isSpoken(page, 'Back')).toBe(true)
})
