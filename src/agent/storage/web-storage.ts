import { parseJson } from '../../core/values/values.ts'
import { isRedacted } from '../../recording/secrets/placeholders.ts'
import type { StoredData } from '../../recording/whole/parts.ts'

/** Whether a storage key is the tooling's. Such an item belongs to the tab, not to the app. */
export const isOurs = (key: string) => /^navscope:(whole( |$)|recording:|replay:)/.test(key)

/**
 * Returns the part of a storage item that is valid in another tab. The navigator stores its tab's history, which no
 * other tab has. Of that item, only a command that waits for a sign-in is kept.
 */
function portable(key: string, text: string): [string, string][] {
  if (!key.startsWith('navscope:')) return [[key, text]]
  const { version, resume } = (parseJson(text) ?? {}) as Record<string, unknown>
  return resume ? [[key, JSON.stringify({ version, swaps: {}, runs: [], resume })]] : []
}

const itemsOf = (storage: Storage) =>
  Object.fromEntries(Object.keys(storage).flatMap((key) => portable(key, storage.getItem(key)!)))

export const parseCookie = (pair: string) => /^\s*([^=;]*)=?([^;]*)/.exec(pair)!.slice(1) as [string, string]

const cookies = () => Object.fromEntries(document.cookie.split('; ').filter(Boolean).map(parseCookie))

/** Local and session storage, and the cookies that a script can see. */
export const readWebStorage = () => ({
  local: itemsOf(localStorage),
  session: itemsOf(sessionStorage),
  cookies: cookies(),
})

/**
 * Writes recorded storage. With `replaces`, the existing items in local and session storage are removed first. Without
 * it, existing items do not change. Existing cookies never change. A value that is still redacted is not written, since
 * a real server would reject it.
 */
export function writeWebStorage(stored: StoredData, replaces: boolean): void {
  for (const area of ['local', 'session'] as const) {
    const [storage, items = {}] = [window[`${area}Storage`], stored[area]]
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
