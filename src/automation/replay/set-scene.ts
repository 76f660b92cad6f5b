import type { Staging } from '../../recording/whole/staging.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'

/** Gives a tab the recording's time zone and language. One that Chrome does not know, or that a test has set, is left as it is. */
export async function setScene(session: DevToolsSession, { timeZone, locale }: Staging): Promise<void> {
  const { userAgent } = await session.send('Browser.getVersion')
  await Promise.allSettled([
    timeZone && session.send('Emulation.setTimezoneOverride', { timezoneId: timeZone }),
    locale && session.send('Emulation.setLocaleOverride', { locale }),
    locale && session.send('Emulation.setUserAgentOverride', { userAgent, acceptLanguage: locale }),
  ])
  await session.send('Page.enable')
  // Nobody is there to pick a file.
  await session.send('Page.setInterceptFileChooserDialog', { enabled: true })
}
