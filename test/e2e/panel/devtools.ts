import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { showPanel } from '../../../src/automation/browser/show-panel.ts'

/** The panel's frame, with what a user does in it. */
export function drivePanel(frame, devtools) {
  const texts = (selector: string): Promise<string[]> =>
    frame.$$eval(selector, (all) => all.map((one) => one.innerText.replace(/\s+/g, ' ').trim()))
  async function click(selector: string) {
    // A locator's own wait is deaf to a change of text alone, as when a row is reused. This one looks on each frame.
    await (await frame.waitForSelector(selector, { visible: true })).dispose()
    await frame.locator(selector).click()
  }
  return {
    frame,
    devtools,
    texts,
    click,
    text: async (selector: string) => (await texts(selector)).join(' | '),
    /** A button, by its label or its text. */
    press: (name: string) =>
      click(`::-p-xpath(//button[@aria-label="${name}" or normalize-space(text()[1])="${name}"])`),
    /** The graph's boxes as `route` or `route:state`, row by row. */
    boxes: (selector = ''): Promise<string[]> =>
      frame.$$eval(`.box${selector}`, (all) =>
        all
          .map((box) => ({ box, ...box.getBoundingClientRect().toJSON() }))
          .sort((a, b) => a.top - b.top || a.left - b.left)
          .map(({ box }) => `${box.querySelector('.label').textContent}:${box.dataset.state}`.replace(':running', '')),
      ),
    shownApp: () => frame.evaluate(() => document.querySelector('select')?.selectedOptions[0]?.text),
    activePath: async () => (await texts('.active-path'))[0],
    /** The commands in the timeline that are in view. */
    commands: () => texts('.line .command'),
    async send(line: string) {
      await frame.locator('.prompt input').fill(line)
      await devtools.keyboard.press('Enter')
    },
    /** The text of the line that Sources has opened at. Comes back to the panel. */
    async lineInSources(): Promise<string> {
      const line = await devtools
        .locator('>>> .cm-highlightedLine')
        .map((one) => one.textContent)
        .wait()
      await devtools.locator('>>> [role=tab][aria-label=Navscope]').click()
      return line
    },
    /** Drops a file on the panel. */
    drop: (name: string, text: string) =>
      frame.$eval(
        '.frame',
        (target, name, text) => {
          const dataTransfer = new DataTransfer()
          dataTransfer.items.add(new File([text], name))
          target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
        },
        name,
        text,
      ),
  }
}

/** Does `act`, and waits until the page has loaded anew. A change of its address alone does not count. */
export const loadingAnew = (page, act) => Promise.all([new Promise((resolve) => page.once('load', resolve)), act()])

/**
 * Chrome sends input to a frame by the layout that it last composited. So for a moment after DevTools has been resized, a
 * click on the panel is lost. This moves the mouse at the right end of the panel's toolbar until the panel hears of it.
 */
async function waitForInput(frame, devtools, { width }) {
  await frame.evaluate(() =>
    addEventListener('pointermove', ({ clientX }) => {
      window.hasInput ||= innerWidth - clientX < 10
    }),
  )
  for (let tries = 0; !(await frame.evaluate('window.hasInput')); tries++) {
    if (tries === 1_000) throw new Error('The mouse does not reach the panel.')
    await devtools.mouse.move(width - 3 - (tries % 2), 40)
  }
}

/** Moves the page's DevTools into a window of its own, of this size, and returns the panel that it shows. */
export async function panelIn(page, devtools, size = { width: 1200, height: 700 }) {
  // Undocking while the panel loads can lose the message by which Chrome connects its `chrome.devtools`.
  const frame = await devtools.waitForFrame((one) => one.url().endsWith('/panel.html'))
  await frame.waitForSelector('.frame')
  await frame.evaluate('new Promise((resolve) => chrome.devtools.inspectedWindow.eval("0", resolve))')
  await devtools.evaluate(
    "import('./ui/legacy/legacy.js').then((ui) => ui.DockController.DockController.instance().setDockSide('undocked'))",
  )
  await devtools.setViewport(size)
  // The app gets DevTools' part of the window up to a second later. That moves its controls from under a click.
  await page.waitForFunction('outerWidth - innerWidth < 100', { polling: 50 })
  await waitForInput(frame, devtools, size)
  return drivePanel(frame, devtools)
}

/** Chromium with the built extension, as a user who installed it has it: no launcher. */
export async function chromeWith(extension: string) {
  const browser = await launchChrome({
    enableExtensions: true,
    defaultViewport: null,
    args: ['--window-size=1100,800'],
  })
  const id = await browser.installExtension(extension)
  return {
    browser,
    async openPanel(page, size?) {
      const devtools = await page.openDevTools()
      await showPanel(devtools, id)
      return panelIn(page, devtools, size)
    },
    close: () => browser.close(),
  }
}
