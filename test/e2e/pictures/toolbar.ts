import { drivePanel } from '../panel/devtools.ts'

/** Gives the page that `act` opens, whose address has `part`. */
export async function opening(browser, part, act) {
  const known = browser.targets()
  const [target] = await Promise.all([
    browser.waitForTarget((one) => one.url().includes(part) && !known.includes(one)),
    act(),
  ])
  const page = await target.asPage()
  return { page, ...drivePanel(page.mainFrame(), page) }
}

/** Presses the extension's toolbar button, and gives its popup. */
export async function pressButton(page, extension) {
  await page.bringToFront()
  const popup = await opening(page.browser(), 'popup.html', () => page.triggerExtensionAction(extension))
  /** The popup closes in answer to most of its buttons, and so cannot confirm the click. */
  async function pressLast(name) {
    const closed = new Promise((resolve) => popup.page.once('close', resolve))
    const button = await popup.page.waitForSelector(`button:enabled::-p-text(${name})`)
    await Promise.race([
      closed,
      button.click().then(
        () => closed,
        () => closed,
      ),
    ])
  }
  return { ...popup, pressLast }
}
