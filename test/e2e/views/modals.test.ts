import { expect, test } from 'vitest'
import { focused, press } from './controls.ts'
import { openLab } from './open-lab.ts'

const lab = openLab()
const { run, mount, visible } = lab
const present = (route, as) => run((...[r, kind]) => nav.present(to[r], { as: kind }), route, as)
const open = () => run(() => [...document.querySelectorAll('dialog:modal')].map((dialog) => dialog.ariaLabel))
const boxOf = (selector) => run((s) => document.querySelector(s).getBoundingClientRect().toJSON(), selector)
const atCentre = () =>
  run(() => document.elementFromPoint(innerWidth / 2, innerHeight / 2).closest('dialog')?.ariaLabel)

test.each([
  ['sheet', null, 560],
  ['fullScreen', null, 1000],
  ['alert', 'alertdialog', 360],
  ['confirm', 'alertdialog', 360],
])('%s is a named modal dialog', async (kind, role, width) => {
  await present('about', kind)
  expect(await open()).toEqual(['about'])
  expect(await run(() => document.querySelector('dialog').role)).toBe(role)
  expect(await boxOf('dialog')).toMatchObject({ width, x: (1000 - width) / 2 })
})

test('focus is trapped, and what is behind is inert', async () => {
  await press(lab.page, 'Flow')
  const stops = new Set()
  for (let presses = 0; presses < 6; presses++) {
    await lab.page.keyboard.press('Tab')
    stops.add(await focused(lab.page))
  }
  // Past the last control, the browser offers its own toolbar.
  stops.delete('body')
  stops.delete('item first')
  expect([...stops]).toEqual(['Close', 'Count'])
  expect(await run(() => (node('home').querySelector('a').focus(), document.activeElement.localName))).not.toBe('a')
})

test.each([
  ['Esc', () => lab.page.keyboard.press('Escape')],
  ['the backdrop', () => lab.page.mouse.click(5, 5)],
  ['the browser’s own close request', () => run(() => document.querySelector('dialog').requestClose())],
  ['a close that cannot be refused', () => run(() => document.querySelector('dialog').close())],
])('%s dismisses through the guards, however often it is tried', async (_name, dismiss) => {
  await present('guarded')
  for (const asked of [1, 2, 3]) {
    await dismiss()
    await expect.poll(() => run(() => probe.asked)).toBe(asked)
    expect(await open()).toEqual(['guarded'])
  }
  await run(() => (probe.mayLeave = true))
  await dismiss()
  await expect.poll(() => run(() => nav.activePath())).toBe('app/main/feed/home')
  expect(await visible()).toEqual(['home'])
})

test('a drag that starts inside and ends on the backdrop does not dismiss', async () => {
  await present('about')
  await lab.page.mouse.move(500, 300)
  await lab.page.mouse.down()
  await lab.page.mouse.move(5, 5)
  await lab.page.mouse.up()
  expect(await open()).toEqual(['about'])
})

test('modals that open together stack in order, and Esc takes one at a time', async () => {
  await run(() => nav.batch(['about', 'login', 'folder'].map((route) => ({ type: 'present', route }))))
  for (const top of ['folder', 'login', 'about']) {
    expect([await atCentre(), await focused(lab.page)]).toEqual([top, top])
    await lab.page.keyboard.press('Escape')
  }
  expect(await open()).toEqual([])
})

test('a modal that opens under another stays under it', async () => {
  await run(() => nav.find(to.main).present(to.about))
  await run(() => nav.find(to.feed).present(to.login))
  expect(await atCentre()).toBe(await run(() => nav.activePath().split('/').at(-1)))
})

test('a modal in a hidden tab blocks nothing, and comes back with its state and scroll', async () => {
  await press(lab.page, 'Flow')
  await press(lab.page, 'Count')
  await run(() => (node('item').scrollTop = 200))
  await run(() => nav.find(to.main).selectTab(1))
  expect([await open(), await visible()]).toEqual([[], ['about']])
  await press(lab.page, 'Feed')
  expect(await open()).toEqual(['item first'])
  expect(await run(() => [node('item').querySelector('output').value, node('item').scrollTop])).toEqual(['1', 200])
})

test('a modal shows from any column of a wide split', async () => {
  await press(lab.page, 'Letter')
  await run(() => nav.find(to.folders).present(to.about))
  expect(await open()).toEqual(['about'])
})

test('sheets have sizes, and rise from the bottom of a phone', async () => {
  await lab.resize(400)
  await mount({ options: { about: { size: 'medium' }, menu: { size: 'fit' } } })
  const heights = {}
  for (const route of ['login', 'about', 'menu']) {
    await present(route, 'sheet')
    const box = await boxOf('dialog')
    expect(box).toMatchObject({ width: 400, bottom: 600 })
    heights[route] = box.height
    await run(() => nav.dismiss())
  }
  expect(heights).toEqual({ login: 552, about: 320, menu: 81 })
})

test('a popover is anchored to its source, follows it, and flips to stay in view', async () => {
  const source = '[data-route=home] a + button'
  await press(lab.page, 'Menu')
  const gaps = async () => {
    const [button, popover] = [await boxOf(source), await boxOf('dialog')]
    const offCentre = Math.abs(popover.left + popover.right - button.left - button.right) / 2
    return [popover.top - button.bottom, button.top - popover.bottom, offCentre].map(Math.round)
  }
  await expect.poll(gaps).toEqual([6, expect.any(Number), 0])
  await run((s) => (document.querySelector(s).style.cssText += 'position:absolute;left:600px;top:510px'), source)
  await expect.poll(gaps).toEqual([expect.any(Number), 6, 0])
  await lab.page.mouse.click(5, 5)
  expect([await visible(), await focused(lab.page)]).toEqual([['home'], 'Menu'])
})

test('a kind of modal can have the app’s own host, or wrap the default', async () => {
  await present('about', 'toast')
  expect([await open(), await visible()]).toEqual([[], ['home', 'about']])
  await press(lab.page, 'Shoo')
  expect(await visible()).toEqual(['home'])
  await present('about', 'drawer')
  expect(await run(() => document.querySelector('dialog.drawer[data-kind=drawer]:modal')?.ariaLabel)).toBe('about')
})

test('a view that is unmounted with a modal open leaves the page usable', async () => {
  await present('about')
  await run(() => window.lab.clear())
  await mount()
  await press(lab.page, 'Item')
  expect(await visible()).toEqual(['item a b'])
})
