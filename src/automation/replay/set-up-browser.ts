import type { ReplaySetup } from '../../recording/whole/replay-setup.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'

/**
 * A script that overrides the page's language. The protocol's own command for that also replaces the user agent, which
 * a test may have set to a phone's.
 */
const speaking = (locale: string) =>
  `Object.defineProperties(Navigator.prototype, {
    language: { get: () => ${JSON.stringify(locale)} },
    languages: { get: () => [${JSON.stringify(locale)}] },
  })`

/**
 * Gives a tab the recording's time zone, language and device. A value that Chrome does not know, or that a test has
 * already set, is not applied.
 */
export async function setUpBrowser(session: DevToolsSession, { timeZone, locale, device }: ReplaySetup): Promise<void> {
  await session.send('Page.enable')
  await session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 })
  await Promise.allSettled([
    timeZone && session.send('Emulation.setTimezoneOverride', { timezoneId: timeZone }),
    locale && session.send('Emulation.setLocaleOverride', { locale }),
    locale && session.send('Network.setExtraHTTPHeaders', { headers: { 'accept-language': locale } }),
    locale && session.send('Page.addScriptToEvaluateOnNewDocument', { source: speaking(locale) }),
    device?.userAgent && session.send('Emulation.setUserAgentOverride', { userAgent: device.userAgent }),
    device?.hasTouch && session.send('Emulation.setTouchEmulationEnabled', { enabled: true }),
  ])
  // Suppress file dialogs, because no user is there to pick a file.
  await session.send('Page.setInterceptFileChooserDialog', { enabled: true })
}
