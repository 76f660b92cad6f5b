import { describe, expect, test } from 'vitest'
import { IS_CHROMIUM } from '../support/browsers.ts'
import { focused, press } from './controls.ts'
import { openLab } from './open-lab.ts'

const lab = openLab()
const { run, mount, visible } = lab
const present = (route, as) => run((...[r, kind]) => nav.present(to[r], { as: kind }), route, as)
const open = () =>
  run(() => [...document.querySelectorAll('dialog[open]:not([data-ghost] *)')].map((dialog) => dialog.ariaLabel))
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
  expect(
    await run(() => {
      node('home').querySelector('a').focus()
      return document.activeElement.localName
    }),
  ).not.toBe('a')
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
  await run(() => {
    probe.mayLeave = true
  })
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
  await run(() => {
    node('item').scrollTop = 200
  })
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
    expect([Math.round(box.width), box.bottom]).toEqual([await run(() => innerWidth), 600])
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
  await run((s) => {
    document.querySelector(s).style.cssText += 'position:relative;left:300px;top:430px'
  }, source)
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
  expect(await run(() => document.querySelector('dialog.drawer[data-kind=drawer][open]')?.ariaLabel)).toBe('about')
})

test('a view that is unmounted with a modal open leaves the page usable', async () => {
  await present('about')
  await run(() => window.lab.clear())
  await mount()
  await press(lab.page, 'Item')
  expect(await visible()).toEqual(['item a b'])
})

test.each([
  ['the backdrop', ''],
  [
    'its close button',
    '.navscope-modal { margin: 0 } .navscope-modal .navscope-bar-button { width: 400px; height: 200px }',
  ],
])('a double click on a link to a sheet leaves it open, when the second lands on %s', async (_name, css) => {
  await mount({ css })
  const { x, y } = await boxOf('[data-navscope-anchor=flow]')
  await lab.page.mouse.click(x + 3, y + 3, { count: 2 })
  expect(await open()).toEqual(['item first'])
})

test('Esc dismisses a modal when the focus is lost, and the focus returns to a control outside the view', async () => {
  await run(() => {
    document.body.insertAdjacentHTML('afterbegin', '<button style="position:fixed;z-index:99">Outside</button>')
    document.querySelector('button').focus()
  })
  await present('about')
  await lab.page.keyboard.press('Escape')
  expect([await open(), await focused(lab.page)]).toEqual([[], 'Outside'])
  await present('about')
  await run(() => document.activeElement.blur())
  await lab.page.keyboard.press('Escape')
  expect([await open(), await run(() => document.querySelectorAll('[inert]').length)]).toEqual([[], 0])
})

test('a modal covers the page from a view in a transformed box', async () => {
  await mount({ box: 'width:300px;height:200px;translate:10px' })
  await present('about')
  expect(await boxOf('dialog')).toMatchObject({ width: 560, x: 220 })
  await lab.page.mouse.click(5, 500)
  expect(await open()).toEqual([])
})

describe('a sheet with detents', () => {
  const height = async () => Math.round(600 - (await boxOf('dialog')).top)
  async function drag(by, { isHeld = false } = {}) {
    const { x, y } = await boxOf('.navscope-grabber')
    await lab.page.mouse.move(x + 100, y + 10)
    await lab.page.mouse.down()
    await lab.page.mouse.move(x + 100, y + 10 - by, { steps: 3 })
    if (!isHeld) await lab.page.mouse.up()
  }

  test('follows the pointer, and comes to rest at the nearest', async () => {
    await mount({ sheets: { about: { detents: ['120px', 'medium', 0.8], initial: 'medium' } } })
    await present('about')
    expect(await height()).toBe(300)
    await drag(20, { isHeld: true })
    await expect.poll(height).toBe(320)
    await lab.page.mouse.up()
    await expect.poll(height).toBe(300)
    await drag(150)
    await expect.poll(height).toBe(480)
    await drag(-340)
    await expect.poll(height).toBe(120)
    expect(await run(() => probe.detents)).toEqual([0.8, '120px'])
  })

  test('is dragged down to dismiss, through its guards', async () => {
    await mount({ sheets: { guarded: {} } })
    await present('guarded')
    await drag(-250)
    await expect.poll(height).toBe(300)
    expect(await run(() => probe.asked)).toBe(1)
    await run(() => {
      probe.mayLeave = true
    })
    await drag(-250)
    await expect.poll(open).toEqual([])
  })

  test('is resized from the keyboard, and its bar’s buttons still work', async () => {
    await mount({ sheets: { about: {} } })
    await present('about')
    await lab.page.focus('.navscope-grabber')
    const heights = []
    for (const key of ['ArrowUp', 'ArrowUp', 'ArrowDown', 'Enter']) {
      await lab.page.keyboard.press(key)
      heights.push(await height())
    }
    expect(heights).toEqual([552, 552, 300, 552])
    await press(lab.page, 'Close')
    expect(await open()).toEqual([])
  })

  test.runIf(IS_CHROMIUM)('is raised by a finger on its content, which scrolls once it is at its highest', async () => {
    await mount({ sheets: { item: {} } })
    await run(() => nav.present(to.item({ id: '1' })))
    async function stroke() {
      await lab.page.touchscreen.touchStart(500, 550)
      for (const y of [500, 400, 300]) await lab.page.touchscreen.touchMove(500, y)
      await lab.page.touchscreen.touchEnd()
    }
    await stroke()
    await expect.poll(height).toBe(552)
    expect(await run(() => node('item').scrollTop)).toBe(0)
    await stroke()
    await expect.poll(() => run(() => node('item').scrollTop)).toBeGreaterThan(100)
  })

  test.each([
    [{ detents: [] }, 'at least one detent'],
    [{ detents: [50] }, 'not "50"'],
    [{ detents: ['half'] }, 'not "half"'],
    [{ initial: 'fit' }, 'is not one of `detents`'],
  ])('refuses %j', async (options, fault) => {
    await expect(run((given) => void sheet(given), options)).rejects.toThrow(fault)
  })
})

describe('a ready-made prompt', () => {
  const buttons = [
    { label: 'Keep', value: 'keep', role: 'cancel' },
    { label: '<b>Delete</b>', value: 'delete', role: 'destructive' },
  ]
  const ask = (kind, prompt, options) =>
    run(
      (...[k, p, o]) => {
        window.answer = nav.ask(window[k](p), o)
      },
      kind,
      prompt,
      options ?? {},
    )
  const answer = () => run(() => window.answer)

  test('shows its text as text, starts on the safe button, and gives the value of the one pressed', async () => {
    await ask('confirmPrompt', { title: 'Delete it?', message: '<i>For good</i>', buttons })
    await expect.poll(() => focused(lab.page)).toBe('Keep')
    const described = () => {
      const dialog = document.querySelector('dialog')
      return [
        dialog.role,
        dialog.ariaLabel,
        document.getElementById(dialog.getAttribute('aria-describedby')).textContent,
      ]
    }
    expect(await run(described)).toEqual(['alertdialog', 'Delete it?', '<i>For good</i>'])
    await press(lab.page, '<b>Delete</b>')
    expect([await answer(), await open()]).toEqual(['delete', []])
  })

  test('has buttons by default, and gives nothing on Esc', async () => {
    await ask('errorPrompt', 'No kiln')
    await expect.poll(() => focused(lab.page)).toBe('OK')
    await lab.page.keyboard.press('Enter')
    expect(await answer()).toBe(true)
    await ask('alertPrompt', { title: 'Saved' })
    await lab.page.keyboard.press('Escape')
    expect(await answer()).toBeUndefined()
  })

  test('can be anchored to a named element, as a popover can, and is centred if there is none', async () => {
    const gap = async () =>
      Math.round((await boxOf('dialog')).top - (await boxOf('[data-navscope-anchor=flow]')).bottom)
    await ask('confirmPrompt', { title: 'Sure?' }, { anchor: 'flow' })
    await expect.poll(gap).toBe(6)
    await run(() => {
      nav.dismiss()
      return nav.present(to.menu, { anchor: 'flow' })
    })
    await expect.poll(gap).toBe(6)
    await run(() => nav.dismiss())
    await ask('confirmPrompt', { title: 'Sure?' }, { anchor: '"] none' })
    expect(await boxOf('dialog')).toMatchObject({ x: 320 })
  })
})
