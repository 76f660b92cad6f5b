import type { Start } from '../../recording/format.ts'
import { RECORDER_LIMITS } from '../../recording/limits.ts'
import { readDatabases } from '../storage/databases.ts'
import { encodeValue } from '../storage/values.ts'
import { readWebStorage } from '../storage/web-storage.ts'
import { pageAddress } from '../page/browser-steps.ts'
import type { StepRecorder } from './step-recorder.ts'
import type { JournalEntry } from './journal.ts'

/** Describes the device if it is a phone or a tablet, or DevTools' emulation of one. */
function deviceNow(): Start['device'] {
  if (!matchMedia('(pointer: coarse)').matches) return undefined
  const { userAgent } = navigator
  return { isMobile: /Mobi|Android|iPad/.test(userAgent), hasTouch: true, scale: devicePixelRatio, userAgent }
}

const BROWSERS = { Edg: 'Edge', OPR: 'Opera', Firefox: 'Firefox', Chrome: 'Chrome', Version: 'Safari' }
const SYSTEMS = {
  Android: 'Android',
  iPhone: 'iOS',
  iPad: 'iPadOS',
  CrOS: 'ChromeOS',
  Windows: 'Windows',
  Mac: 'macOS',
  Linux: 'Linux',
}

/**
 * Returns a text such as "Chrome 156 on Windows". A user agent also names the browsers and systems that it descends
 * from, so the order of the lists above matters.
 */
function describeBrowser(userAgent: string): string {
  const [mark, name] = Object.entries(BROWSERS).find(([one]) => userAgent.includes(`${one}/`)) ?? []
  const [, system] = Object.entries(SYSTEMS).find(([one]) => userAgent.includes(one)) ?? []
  return name && system ? `${name} ${parseInt(userAgent.split(`${mark}/`)[1]!)} on ${system}` : userAgent
}

/** Records the state of the page at the start of a recording. */
export function addStart(recorder: StepRecorder): JournalEntry<'start'> {
  const [{ journal }, device] = [recorder, deviceNow()]
  const start = journal.add('start', {
    url: pageAddress(),
    origin: location.origin,
    browser: describeBrowser(navigator.userAgent),
    date: new Date(journal.id).toISOString(),
    // Until its <meta name="viewport"> has been read, a phone's page is 980 pixels wide.
    viewport: device?.isMobile
      ? { width: screen.width, height: Math.round((innerHeight * screen.width) / innerWidth) || screen.height }
      : { width: innerWidth || 1, height: innerHeight || 1 },
    device,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    locale: navigator.language,
    storage: readWebStorage(),
  })
  const mark = (gap: string) => recorder.note('gaps', gap, start)
  readDatabases(encodeValue).then(
    ({ databases, lost }) => {
      for (const kind of lost) mark(`A ${kind} in IndexedDB.`)
      if (JSON.stringify(databases).length > RECORDER_LIMITS.storage)
        mark('IndexedDB, which is past the limit of size.')
      else if (databases.length > 0) journal.change(start, { storage: { ...start.value!.storage, databases } })
    },
    () => mark('IndexedDB, which could not be read.'),
  )
  return start
}
