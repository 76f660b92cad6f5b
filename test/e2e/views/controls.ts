import { IS_CHROMIUM } from '../support/browsers.ts'

/** Waits until no transition or animation is running. */
export async function settle(frame) {
  await frame.waitForFunction(
    () =>
      !document.querySelector('[data-motion]') &&
      document.getAnimations().every(({ playState }) => playState !== 'running'),
  )
}

/** Clicks, with the real mouse, the frontmost link or button of that name. */
export async function press(frame, name) {
  await settle(frame)
  const control = await frame.waitForFunction(
    (wanted) =>
      [...document.querySelectorAll('a,button')].findLast(
        (element) =>
          // A tab's text ends in its badge.
          (element.ariaLabel ?? element.textContent).replace(/\d+$/, '') === wanted &&
          !element.closest('[inert]') &&
          element.checkVisibility({ visibilityProperty: true }),
      ),
    {},
    name,
  )
  await control.click()
  await control.dispose()
}

/** The name of what has the focus. */
export const focused = (frame) =>
  frame.evaluate(() => {
    const element = document.activeElement
    return element === document.body ? 'body' : (element.ariaLabel ?? element.textContent)
  })

/** Collects what the page throws, and what it logs as an error or a warning. */
export function watchComplaints(page) {
  const complaints = []
  page.on('pageerror', (error) => complaints.push(error.message))
  page.on('console', (message) => ['error', 'warn'].includes(message.type()) && complaints.push(message.text()))
  return complaints
}

/** Whether a screen reader can reach a control of that name. Only Chromium tells; elsewhere its attributes are read. */
export async function isSpoken(page, name) {
  if (IS_CHROMIUM) return JSON.stringify(await page.accessibility.snapshot()).includes(`"${name}"`)
  return page.evaluate(
    (wanted) =>
      [...document.querySelectorAll('a,button,[role=option]')].some(
        (control) =>
          (control.ariaLabel ?? control.textContent) === wanted && !control.closest('[inert],[aria-hidden=true]'),
      ),
    name,
  )
}
