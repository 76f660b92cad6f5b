/*
 * The panel replays in the user's own browser. The replayed page gets separate storage, so that the user's storage is
 * never changed.
 */
import { patch } from '../../core/patch.ts'
import { redactedKeys } from '../../recording/secrets/placeholders.ts'
import type { Database } from '../../recording/whole/parts.ts'
import { createDatabases, readDatabases } from './databases.ts'
import { decodeValue, encodeValue } from './values.ts'
import { isOurs, parseCookie, type readWebStorage } from './web-storage.ts'

type Items = Record<string, string>

/**
 * Everything that a replay's pages have stored, except databases. It is plain JSON, so that it survives a page load.
 */
export interface Sandbox extends Omit<ReturnType<typeof readWebStorage>, 'cookies'> {
  /** Undefined in a replay against the live server, which must get the browser's real cookies. */
  cookies: Items | undefined
  /** The prefix of the real name of each of the replay's databases. */
  prefix: string
}

const PREFIX = 'navscope replay '

function storageOver(items: Items, real: Storage, onChange: () => void): Storage {
  const setItem = (key: string, value: unknown) => {
    if (isOurs(`${key}`)) return real.setItem(key, String(value))
    Object.assign(items, { [key]: String(value) })
    onChange()
  }
  const removeItem = (key: string) => {
    if (isOurs(`${key}`)) return real.removeItem(key)
    delete items[key]
    onChange()
  }
  const methods = {
    getItem: (key: string) => (isOurs(`${key}`) ? real.getItem(key) : Object.hasOwn(items, key) ? items[key] : null),
    setItem,
    removeItem,
    clear: () => Object.keys(items).forEach(removeItem),
    key: (index: number) => Object.keys(items)[index] ?? null,
  }
  return new Proxy(items, {
    get: (_, key): unknown =>
      key === 'length' ? Object.keys(items).length : Reflect.get(key in methods ? methods : items, key),
    set: (_, key, value) => setItem(String(key), value) ?? true,
    getPrototypeOf: () => Storage.prototype as object,
  }) as unknown as Storage
}

function replaceCookies(jar: Items, onChange: () => void): void {
  Object.defineProperty(document, 'cookie', {
    get: () =>
      Object.entries(jar)
        .map((pair) => pair.join('='))
        .join('; '),
    set(text: string) {
      const [name, value] = parseCookie(text)
      const [, maxAge] = /;\s*max-age=([^;]*)/i.exec(text) ?? []
      const [, expires = ''] = /;\s*expires=([^;]*)/i.exec(text) ?? []
      if (Number(maxAge) <= 0 || Date.parse(expires) <= Date.now()) delete jar[name]
      else jar[name] = value
      onChange()
    },
  })
  Reflect.deleteProperty(window, 'cookieStore')
}

/** Call it before the page's first script. */
export function enterSandbox({ cookies, prefix, ...areas }: Sandbox, onChange: () => void): void {
  for (const area of ['local', 'session'] as const) {
    const value = storageOver(areas[area], window[`${area}Storage`], onChange)
    Object.defineProperty(window, `${area}Storage`, { value, configurable: true })
  }
  if (cookies) replaceCookies(cookies, onChange)
  const real = (name: string) => (`${name}`.startsWith('navscope') ? name : prefix + name)
  const realName = Object.getOwnPropertyDescriptor(IDBDatabase.prototype, 'name')!
  Object.defineProperty(IDBDatabase.prototype, 'name', {
    get(this: IDBDatabase) {
      return (realName.get!.call(this) as string).replace(prefix, '')
    },
  })
  patch(IDBFactory.prototype, 'open', (open, name, ...version) => open(real(name), ...version))
  patch(IDBFactory.prototype, 'deleteDatabase', (remove, name) => remove(real(name)))
  patch(IDBFactory.prototype, 'databases', async (list) =>
    (await list()).flatMap(({ name = '', version }) =>
      name.startsWith(prefix) ? { name: name.replace(prefix, ''), version } : [],
    ),
  )
  // Channels are renamed too, or a sign-out in the replay would reach the user's other tabs.
  patch(globalThis, 'BroadcastChannel', (make, name) => make(real(name)))
}

/**
 * Creates the databases that a replay starts with, and returns their prefix. Against the live server, a copy of the
 * user's own database replaces a recorded database that has redacted values.
 */
export async function createSandboxDatabases(
  recorded: readonly Database[] | undefined,
  isLive: boolean,
): Promise<string> {
  const prefix = `${PREFIX}${Date.now()} `
  const own = isLive ? (await readDatabases(encodeValue)).databases : []
  const usable = (one: Database) =>
    isLive && redactedKeys(one).length > 0 ? own.filter(({ name }) => name === one.name) : one
  await createDatabases(
    (recorded?.flatMap(usable) ?? own).map((one) => ({ ...one, name: prefix + one.name })),
    decodeValue,
  )
  return prefix
}

/** Deletes what earlier replays have left. Call it in a page that is not in a sandbox. */
export async function deleteSandboxDatabases(): Promise<void> {
  for (const { name = '' } of await indexedDB.databases()) if (name.startsWith(PREFIX)) indexedDB.deleteDatabase(name)
}
