import type { StoredData } from '../../recording/whole/parts.ts'

type Items = Record<string, string>

/** What Navscope keeps in session storage belongs to the tab, not to the app. */
const isOurs = (storage: Storage, key: string) => storage === sessionStorage && key.startsWith('navscope:')

const itemsOf = (storage: Storage): Items =>
  Object.fromEntries(
    Object.keys(storage).flatMap((key) => (isOurs(storage, key) ? [] : [[key, storage.getItem(key)!]])),
  )

function cookies(): Items {
  const pairs = document.cookie.split('; ').flatMap((pair) => (pair ? [/^([^=]*)=?(.*)$/s.exec(pair)!.slice(1)] : []))
  return Object.fromEntries(pairs) as Items
}

/** Local and session storage, and the cookies that a script can see. */
export const readWebStorage = (): StoredData => ({
  local: itemsOf(localStorage),
  session: itemsOf(sessionStorage),
  cookies: cookies(),
})

/** With `replaces`, all else in local and session storage goes. Without, nothing that is there changes. A cookie never does. */
export function writeWebStorage(stored: StoredData, replaces: boolean): void {
  for (const [storage, items = {}] of [
    [localStorage, stored.local],
    [sessionStorage, stored.session],
  ] as const) {
    if (replaces) for (const key of Object.keys(itemsOf(storage))) storage.removeItem(key)
    for (const [key, value] of Object.entries(items))
      if (!isOurs(storage, key) && storage.getItem(key) === null) storage.setItem(key, value)
  }
  const present = cookies()
  for (const [name, value] of Object.entries(stored.cookies ?? {}))
    if (!Object.hasOwn(present, name))
      document.cookie = `${name.replaceAll(';', '')}=${value.replaceAll(';', '%3B')}; path=/`
}

/** Puts back what `readWebStorage` gave, and drops the cookies that have come since. */
export function restoreWebStorage(stored: StoredData): void {
  writeWebStorage({ ...stored, cookies: {} }, true)
  for (const name of Object.keys(cookies()))
    if (!Object.hasOwn(stored.cookies ?? {}, name)) document.cookie = `${name}=; path=/; max-age=0`
}
