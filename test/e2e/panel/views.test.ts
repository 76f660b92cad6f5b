import axe from 'axe-core'
import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'
import { chromeWith } from './devtools.ts'
import { filesOf } from './files.ts'

let built, lab, chrome, files, page, panel

beforeAll(async () => {
  built = copyPackage()
  lab = await serveApp(join(import.meta.dirname, 'lab'), { mode: 'production' })
  chrome = await chromeWith(built.extension)
  files = await filesOf(chrome.browser, built.dir)
  page = await chrome.browser.newPage()
  panel = await chrome.openPanel(page, { width: 1400, height: 600 })
})

let loads = 0

async function loadAfresh() {
  await page.goto(`${lab.url}?name=lab${++loads}`)
  await expect.poll(panel.shownApp).toMatch(`lab${loads} `)
  await expect.poll(panel.activePath).toBe('lab/list/home')
  await panel.press('Timeline')
}

beforeEach(loadAfresh)

afterAll(async () => {
  await chrome?.close()
  await lab?.close()
  built?.remove()
})

const run = (...commands) => page.evaluate((all) => all.forEach((command) => nav.dispatch(command)), commands)
const item = (id) => ({ type: 'push', route: 'item', params: { id } })
const pop = { type: 'pop' }
const url = () => page.evaluate('nav.url()')
const facts = async () => {
  const [names, values] = [await panel.texts('.details dt'), await panel.texts('.details dd')]
  return Object.fromEntries(names.map((name, index) => [name, values[index]]))
}
const row = (text) => panel.click(`::-p-xpath(//*[contains(@class, "row ")][contains(., '${text}')])`)
async function keys(...names) {
  for (const name of names) await panel.devtools.keyboard.press(name)
}

describe('the timeline', () => {
  test('shows the graph as it was after a command, with the difference, and leaves the app alone', async () => {
    await run(item('1'), { ...item('2'), type: 'replace' }, { type: 'selectTab', route: 'pile' })
    await row('replace item')
    await expect.poll(panel.boxes).toEqual(['lab', 'list', 'home', 'item:started', 'item:finished', 'pile:idle'])
    expect(await facts()).toMatchObject({ Outcome: 'applied', Cause: 'the app', Started: 'item 2', Finished: 'item 1' })
    expect(await url()).toBe('/settings')
    await panel.press('Back to now')
    await expect.poll(panel.activePath).toBe('lab/pile/settings')
  })

  test('links a command to the line that issued it, through the source map', async () => {
    await page.evaluate(() => void nav.pushItem('1'))
    await row('push item')
    await expect.poll(() => panel.text('.chain .source')).toMatch(/^main\.tsx:\d+$/)
    await panel.click('.details .source')
    expect(await panel.lineInSources()).toContain('nav.push(item({ id }))')
  })

  test('gives outcomes with their reasons, and filters by outcome and by text', async () => {
    await run(item('1'), { type: 'push', route: 'locked' }, pop, pop)
    await panel.press('Problems')
    await expect
      .poll(() => panel.texts('.line'))
      .toEqual([
        expect.stringMatching(/push locked .*guard.* blocked/),
        expect.stringMatching(/pop Cannot pop.* rejected/),
      ])
    await panel.press('All')
    await panel.frame.locator('.view .filter').fill('item -pop')
    await expect.poll(panel.commands).toEqual(['push item {"id":"1"}'])
    await panel.frame.locator('.view .filter').fill(' ')
  })
})

describe('the graph', () => {
  test('folds a deep stack, finds what is folded, opens the fold, and collapses', async () => {
    await run(...Array.from({ length: 9 }, (_, index) => item(`n${index + 1}`)))
    await expect.poll(panel.boxes).toEqual(['lab', 'list', 'home', '4 more', ...Array(5).fill('item'), 'pile:idle'])
    await panel.frame.locator('.graph .filter').fill('n2')
    await expect.poll(() => panel.texts('.box[data-match=true]')).toEqual(['item n2'])
    await keys('Backspace', 'Backspace')
    await panel.click('.box[data-kind=fold]')
    await panel.press('Fit the graph')
    await expect.poll(panel.boxes).toEqual(['lab', 'list', 'home', ...Array(9).fill('item'), 'pile:idle'])
    await panel.click('.box[title^=list]')
    await keys('Enter')
    await expect.poll(() => panel.texts('.box[aria-expanded=false]')).toEqual(['list +10'])
  })

  test('maps every declared route, with the visited ones marked', async () => {
    await run(item('1'), pop)
    await panel.press('All routes')
    await expect.poll(() => panel.boxes('[data-state=running]')).toEqual(['lab', 'list', 'home', 'item'])
    expect(await panel.boxes()).toEqual(expect.arrayContaining(['editor:idle', 'settings:idle']))
    expect(await panel.text('.status-bar')).toContain('4 of 13 visited')
    await panel.press('Running')
  })

  test('outlines a node on the page while the pointer is over it', async () => {
    await run(item('1'))
    const outline = () => page.evaluate(() => document.querySelector('[data-navscope-highlight]')?.textContent)
    await panel.frame.locator('.box[title^=item]').hover()
    await expect.poll(outline).toBe('lab/list/item')
    await panel.frame.locator('.prompt').hover()
    await expect.poll(outline).toBeUndefined()
  })
})

test('a node has its details, and can be dismissed, popped to and selected from there, by keyboard', async () => {
  await run(item('1'), item('2'), { type: 'selectTab', route: 'pile' }, { type: 'present', route: 'editor' })
  await expect.poll(panel.activePath).toBe('lab/pile/settings/editor')
  await panel.frame.focus('.canvas')
  await keys('ArrowDown')
  await expect.poll(facts).toMatchObject({ Opened: 'as a modal (sheet)', URL: '/edit', 'Started by': 'present editor' })
  await panel.frame.focus('.details .button')
  await keys('Enter')
  await expect.poll(facts).toMatchObject({ 'Finished by': 'dismiss' })
  await panel.frame.focus('.canvas')
  await keys('ArrowDown', 'ArrowUp', 'ArrowRight')
  await expect.poll(facts).toMatchObject({ Params: 'id: "1"', URL: '/items/1', Opened: 'by a push' })
  await panel.press('Pop to it')
  await panel.press('Select')
  await expect.poll(url).toBe('/items/1')
  await panel.frame.focus('.canvas')
  await keys('Escape')
  await expect.poll(facts).toEqual({})
})

test('the prompt completes a command, a route and its params, and previews a link without following it', async () => {
  await panel.frame.focus('.prompt input')
  for (const typed of ['pu', 'it', '']) {
    await panel.devtools.keyboard.type(typed)
    await keys('Tab')
  }
  await keys('Enter')
  await expect.poll(panel.commands).toContain('push item {"id":"1"}')
  await panel.frame.locator('.prompt input').fill('/edit')
  await expect.poll(panel.boxes).toContain('editor:started')
  expect([await panel.text('.status-bar'), await url()]).toEqual([
    expect.stringMatching(/^Preview: .*editor$/),
    '/items/1',
  ])
  await panel.frame.locator('.prompt input').fill('/nowhere')
  await expect.poll(() => panel.text('.refusal')).toContain('/nowhere')
  await keys('Escape')
})

test('Enter sends a line that could be completed as it is, and the arrows lose nothing that was typed', async () => {
  const typed = () => panel.frame.$eval('.prompt input', ({ value }) => value)
  await panel.send('selectTab pile')
  await expect.poll(typed).toBe('')
  await panel.send('/edi')
  await expect.poll(() => panel.text('.problem')).toContain('"/edi"')
  await panel.frame.locator('.prompt input').fill('pop 2')
  await keys('ArrowDown', 'ArrowUp', 'ArrowUp')
  expect(await typed()).toBe('selectTab pile')
  await keys('ArrowDown', 'ArrowDown', 'ArrowDown')
  expect(await typed()).toBe('pop 2')
  await keys('Escape')
  await panel.press('Dismiss')
})

test('the focus stays in the panel when the details close', async () => {
  await run(item('1'))
  await row('push item')
  await panel.press('Close the details')
  await expect.poll(() => panel.frame.evaluate(() => document.activeElement.ariaLabel)).toBe('Timeline')
})

test('a verdict of no leaks is not shown once more has finished', async () => {
  await run(item('1'), pop)
  await panel.press('Check for leaks')
  await expect.poll(() => panel.text('.view .banner')).toMatch(/^No leaks/)
  await run(item('2'), pop)
  await expect.poll(() => panel.text('.view .banner')).toMatch(/^1 node has finished since this check/)
})

test('the stacks flag an address bar that disagrees with the screen', async () => {
  await panel.press('Stacks')
  await run(item('1'))
  await expect.poll(() => panel.text('.entry.current')).toBe('now /items/1')
  expect(await panel.texts('.banner')).toEqual([])
  await page.evaluate(() => History.prototype.replaceState.call(history, history.state, '', '/items/2'))
  await expect
    .poll(() => panel.text('.banner'))
    .toBe('The address bar says /items/2, but the screen is that of /items/1.')
})

test('each kind of warning is listed, and leads to its command', async () => {
  await run(item('1'), item('1'), item('2'), item('1'), item('2'), item('1'))
  await page.evaluate(() => {
    const gone = nav.coordinator(nav.state.nextId - 1)
    nav.pop()
    gone.pop()
    nav.dispatch({ type: 'push', route: 'note', params: { onDone() {} } })
  })
  await panel.press('Warnings')
  await expect
    .poll(() => panel.texts('.warning-card h2'))
    .toEqual([
      'Double push',
      'A stack grows in a cycle',
      'Command from a finished coordinator',
      'Params that cannot be replayed',
    ])
  await panel.click('.warning-card .link')
  await expect.poll(facts).toMatchObject({ Outcome: 'rejected' })
})

test('with no launcher, a leak is judged, shown in the lifetimes, and explained by a dropped snapshot', async () => {
  await run(item('1'), pop, { type: 'push', route: 'hoarder' }, pop)
  await panel.press('Check for leaks')
  await expect.poll(() => panel.texts('.leak h2')).toEqual(['hoarder lab/list/hoarder'])
  const session = await page.createCDPSession()
  let snapshot = ''
  session.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => {
    snapshot += chunk
  })
  await session.send('HeapProfiler.takeHeapSnapshot')
  await panel.drop('cut.heapsnapshot', snapshot.slice(0, 100_000))
  await expect.poll(() => panel.text('.banner.warning')).toMatch(/cut\.heapsnapshot: .*(truncated|cut short)/)
  await files.choose(panel, () => panel.press('choose the file'), 'lab.heapsnapshot', snapshot)
  await expect.poll(() => panel.text('.leak .holder'), { timeout: 60_000 }).toMatch(/^Held by .*kept.* main\.tsx:\d+$/)
  await panel.click('.leak .link:has(.command)')
  await expect.poll(facts).toMatchObject({ Finished: 'hoarder' })

  await panel.press('Lifetimes')
  const states = () => panel.texts('.row.life .state')
  await expect.poll(states).toEqual(['running', 'running', 'running', 'collected', 'leaked'])
  await page.evaluate('kept.length = 0')
  await panel.press('Check for leaks')
  await expect.poll(() => panel.text('.banner')).toMatch(/^No /)
})

describe('a replay', () => {
  const open = (...steps) => panel.drop('flow.json', JSON.stringify({ version: 1, steps }))
  const banner = () => panel.text('.view .banner')
  const stack = () =>
    page.evaluate(() =>
      nav.state.root.children[0].children
        .map((node) => node.params.id)
        .join(' ')
        .trim(),
    )
  const step = (number) => panel.click(`.row.step[aria-posinset="${number}"] .grow`)

  test('stops at a breakpoint, steps, skips and edits a step, and puts the app at any step', async () => {
    await open(...['a', 'b', 'c', 'd', 'e'].map(item))
    await (await panel.frame.waitForSelector('select[aria-label=Speed]')).select('Infinity')
    await panel.click('.row.step[aria-posinset="2"] .gutter')
    await panel.press('Replay')
    await expect.poll(banner).toBe('Paused before step 2 of 5.')
    await panel.press('Run one step')
    await expect.poll(banner).toBe('Paused before step 3 of 5.')
    expect(await stack()).toBe('a b')

    await step(3)
    await panel.click('::-p-xpath(//label[contains(., "Skip")])')
    await step(4)
    await panel.frame.locator('textarea[aria-label=Command]').fill('push item {"id":"edited"}')
    await panel.press('Save')
    await panel.press('Resume')
    await expect.poll(banner).toMatch(/^Replayed/)
    expect(await stack()).toBe('a b edited e')

    await step(1)
    await panel.press('Put the app here')
    await expect.poll(banner).toBe('Paused before step 2 of 5.')
    expect([await stack(), new URL(page.url()).pathname]).toEqual(['a', '/items/a'])
    await panel.press('Close this recording')
  })

  test('is given the redacted values, and names the step at which it diverges', async () => {
    await open(item('[redacted:token]-[redacted:pin]'), { ...pop, expect: 'lab/pile/settings' })
    await panel.frame.locator('::-p-xpath(//label[.="token"]/input)').fill('s3cret')
    await panel.frame.locator('::-p-xpath(//label[.="pin"]/input)').fill('1234')
    await panel.press('Run one step')
    await expect.poll(stack).toBe('s3cret-1234')
    await panel.press('Resume')
    await expect.poll(banner).toBe('Step 2 (pop) diverged. Expected: lab/pile/settings. Got: lab/list/home')
    await panel.press('Close this recording')
  })
})

test('a tester starts afresh, notes a step, stops, and exports', async () => {
  await run(item('before'))
  await panel.press('Recording')
  await panel.press('Start afresh from this screen')
  await expect.poll(() => panel.text('.view .toolbar')).toContain('Recording: 0 steps')
  await run(item('during'))
  await row('during')
  await panel.frame.locator('[aria-label=Note]').fill('The price is <wrong>')
  // The note is saved as the button goes down, and the panel is drawn again before it comes up.
  await panel.frame.locator('[aria-label="Stop recording"]').hover()
  await panel.frame.waitForSelector('[aria-label="Stop recording"]:hover')
  await panel.devtools.mouse.down()
  await expect.poll(() => panel.text('.step-note')).toBe('The price is <wrong>')
  await panel.devtools.mouse.up()
  await expect.poll(() => panel.text('.view .toolbar')).toContain('Stopped: 1 step')
  await run(item('after'))
  await panel.press('Export the recording')
  await panel.press('Recording file')
  await panel.press('Save the file')
  expect(JSON.parse(await files.downloaded('recording.navscope.json')).steps).toMatchObject([
    { ...item('during'), note: 'The price is <wrong>' },
  ])
})

test('axe finds nothing in any view, in either theme, and nothing overflows a narrow or a low dock', async () => {
  await run(item('1'), item('1'), { type: 'push', route: 'locked' }, { type: 'present', route: 'editor' })
  await panel.click('.box[title^=item]')
  await panel.frame.evaluate(axe.source)
  for (const [theme, width, height] of [
    ['light', 1000, 300],
    ['dark', 400, 800],
  ]) {
    await panel.devtools.setViewport({ width, height })
    await panel.frame.evaluate((theme) => {
      document.documentElement.style.colorScheme = theme
    }, theme)
    for (const view of ['Timeline', 'Stacks', 'Lifetimes', 'Leaks', 'Recording', 'Warnings']) {
      await panel.press(view)
      const faults = await panel.frame.evaluate(async () => {
        const { violations } = await window.axe.run({ resultTypes: ['violations'] })
        const overflowing = [...document.querySelectorAll('.frame, .toolbar, .tabs')].filter(
          (one) => one.scrollWidth > one.clientWidth,
        )
        return [
          ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          ...overflowing.map((one) => one.innerText),
        ]
      })
      expect({ theme, view, faults }).toEqual({ theme, view, faults: [] })
    }
  }
})

test('the Leaks view shows no green tick while the DOM of a finished screen is unexplained', async () => {
  await panel.press('Check for leaks')
  await expect.poll(() => panel.text('.banner.good')).toMatch('No leaks')
  await run({ type: 'push', route: 'note' })
  await page.waitForSelector('h1::-p-text(note)').then((heading) => heading.dispose())
  await page.evaluate(() => {
    const screen = [...document.querySelectorAll('[data-navscope-id]')].findLast((one) => one.textContent === 'note')
    kept.push(screen)
  })
  await run(pop)
  await panel.press('Check for leaks')
  await expect.poll(() => panel.text('.banner.warning')).toMatch('some DOM is not explained yet')
  expect(await panel.texts('.banner.good')).toEqual([])
})
