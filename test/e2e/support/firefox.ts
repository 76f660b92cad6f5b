import { Browser, createProfile, launch, WEBDRIVER_BIDI_WEBSOCKET_ENDPOINT_REGEX } from '@puppeteer/browsers'
import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { connect } from 'puppeteer-core'
import { findFirefox } from '../../../scripts/firefox.js'

/** Firefox calls home in many ways. A proxy that is not there ends them all, and loopback does not go through it. */
const OFFLINE = {
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': 9,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': 9,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
}

/** Not `puppeteer.launch`, which keeps all pages in one process, and so hides what the back/forward cache does. */
export async function launchFirefox({ motion }) {
  const executablePath = findFirefox()
  if (!executablePath) throw new Error('Found no Firefox. Run `npm run test:firefox`, or set FIREFOX_PATH to one.')
  const profile = mkdtempSync(join(tmpdir(), 'navscope-firefox-'))
  const preferences = { ...OFFLINE, 'ui.prefersReducedMotion': Number(!motion), 'general.smoothScroll': false }
  await createProfile(Browser.FIREFOX, { path: profile, preferences })
  const firefox = launch({
    executablePath,
    args: ['--headless', '--no-remote', '--profile', profile, '--remote-debugging-port', '0'],
    env: { ...process.env, HOME: profile },
  })
  // Not in `onExit`, which `close` calls before it kills Firefox, while that is still writing to the profile.
  async function end() {
    await firefox.close()
    await rm(profile, { recursive: true, force: true, maxRetries: 10 })
  }
  const endpoint = await firefox.waitForLineOutput(WEBDRIVER_BIDI_WEBSOCKET_ENDPOINT_REGEX, 60_000)
  const browser = await connect({ browserWSEndpoint: `${endpoint}/session`, protocol: 'webDriverBiDi' })
  return Object.assign(browser, { close: () => browser.disconnect().finally(end) })
}
