import type { ReplaySetup } from '../../recording/whole/replay-setup.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'

/** The protocol's own way to set these also replaces the user agent, which a test may have made a phone's. */
const speaking = (locale: string) =>
  `Object.defineProperties(Navigator.prototype, {
    language: { get: () => ${JSON.stringify(locale)} },
    languages: { get: () => [${JSON.stringify(locale)}] },
  })`

/** Gives a tab the recording's time zone, language and device. What Chrome does not know, or a test has set, is left as it is. */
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
  // Nobody is there to pick a file.
  await session.send('Page.setInterceptFileChooserDialog', { enabled: true })
}
