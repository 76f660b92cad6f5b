import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { launchFirefox } from './firefox.ts'
import { launchWebKit } from './webkit/launch.ts'

const LAUNCHERS = { chromium: () => launchChrome(), firefox: launchFirefox, webkit: launchWebKit }

/** Which browser the history and view tests run in. */
const BROWSER = process.env.NAVSCOPE_BROWSER ?? 'chromium'

/** Only Chromium lets a test collect garbage, read the accessibility tree or change a preference while it runs. */
export const IS_CHROMIUM = BROWSER === 'chromium'

/** WebKit's driver has no touch, printing, frames or second window. */
export const IS_WEBKIT = BROWSER === 'webkit'

/** `motion: false` is for the other browsers, which take their preferences at launch. Chromium takes them by `prefer`. */
export function launchBrowser({ motion = false } = {}) {
  if (!Object.hasOwn(LAUNCHERS, BROWSER))
    throw new Error(`NAVSCOPE_BROWSER is "${BROWSER}". It can be ${Object.keys(LAUNCHERS).join(', ')}.`)
  return LAUNCHERS[BROWSER]({ motion })
}

export async function prefer(page, { scheme = 'light', motion = false } = {}) {
  if (!IS_CHROMIUM) return
  await page.emulateMediaFeatures([
    { name: 'prefers-color-scheme', value: scheme },
    { name: 'prefers-reduced-motion', value: motion ? 'no-preference' : 'reduce' },
  ])
}
