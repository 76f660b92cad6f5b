import { isRedacted } from '../../recording/secrets/placeholders.ts'
import type { StoredData } from '../../recording/whole/parts.ts'

/** What Navscope keeps in a tab's storage belongs to the tab, not to the app. */
export const isOurs = (key: string) => key.startsWith('navscope:')

const itemsOf = (storage: Storage) =>
  Object.fromEntries(
    Object.keys(storage).flatMap((key) =>
      storage === sessionStorage && isOurs(key) ? [] : [[key, storage.getItem(key)!]],
    ),
  )

export const parseCookie = (pair: string) => /^\s*([^=;]*)=?([^;]*)/.exec(pair)!.slice(1) as [string, string]

const cookies = () => Object.fromEntries(document.cookie.split('; ').filter(Boolean).map(parseCookie))

/** Local and session storage, and the cookies that a script can see. */
export const readWebStorage = () => ({
  local: itemsOf(localStorage),
  session: itemsOf(sessionStorage),
  cookies: cookies(),
})

/**
 * With `replaces`, all else in local and session storage goes. Without, nothing that is there changes. A cookie never does.
 * What is still redacted is not written, as a real server would refuse it.
 */
export function writeWebStorage(stored: StoredData, replaces: boolean): void {
  for (const [storage, items = {}] of [
    [localStorage, stored.local],
    [sessionStorage, stored.session],
  ] as const) {
    if (replaces)
      for (const key of Object.keys(itemsOf(storage))) if (!isRedacted(items[key] ?? '')) storage.removeItem(key)
    for (const [key, value] of Object.entries(items))
      if (!isOurs(key) && !isRedacted(value) && storage.getItem(key) === null) storage.setItem(key, value)
  }
  const present = cookies()
  for (const [name, value] of Object.entries(stored.cookies ?? {}))
    if (!Object.hasOwn(present, name) && !isRedacted(value))
      document.cookie = `${name.replaceAll(';', '')}=${value.replaceAll(';', '%3B')}; path=/${name.startsWith('__') ? '; secure' : ''}`
}
