import { setTimeout as delay } from 'node:timers/promises'
import type { Browser, Cookie, Page } from 'puppeteer-core'
import { readDatabases } from '../../../agent/storage/databases.ts'
import { encodeValue } from '../../../agent/storage/values.ts'
import { now } from '../../../bridge/clock.ts'
import { writeFile } from '../../write-file.ts'
import type { OriginState, StorageState } from './state.ts'

const SHORTEST_PAUSE = 250
/** How long to wait for a page. A page that is stopped at a breakpoint or a prompt does not answer. */
const PATIENCE = 5_000

type Reading = { state: OriginState; lost: string[] }

/** Runs in the page. */
async function readOrigin(read: typeof readDatabases, encode: typeof encodeValue): Promise<Reading> {
  const { databases, lost } = await read(encode)
  const items = Object.entries(localStorage).map(([name, value]) => ({ name, value: value as string }))
  const state = {
    origin: location.origin,
    localStorage: items.sort((a, b) => a.name.localeCompare(b.name)),
    indexedDB: databases,
  }
  return { state, lost }
}

function toSaved({ name, value, domain, path, expires, httpOnly = false, secure, sameSite, partitionKey }: Cookie) {
  const { sourceOrigin, hasCrossSiteAncestor } =
    typeof partitionKey === 'object' ? partitionKey : { sourceOrigin: partitionKey, hasCrossSiteAncestor: undefined }
  const site: 'Strict' | 'Lax' | 'None' = sameSite === 'Strict' || sameSite === 'None' ? sameSite : 'Lax'
  return {
    name,
    value,
    domain,
    path,
    expires,
    httpOnly,
    secure,
    sameSite: site,
    partitionKey: sourceOrigin,
    _crHasCrossSiteAncestor: hasCrossSiteAncestor,
  }
}

/** Keeps a storage state file up to date while the browser is open, because a closed browser can no longer be read. */
export class StorageSaver {
  readonly #lost = new Set<string>()
  readonly #onLoss: (kind: string) => void
  readonly #origins: Map<string, OriginState>
  readonly #credentials: StorageState['credentials']
  readonly #browser: Browser
  readonly #file: string
  #written: string | undefined

  /**
   * `onLoss` is called once for each kind of IndexedDB value that the format cannot store. `start` is the browser's
   * initial state, which stays in the file for the origins that are never opened.
   */
  constructor(browser: Browser, file: string, onLoss: (kind: string) => void, start: StorageState = {}) {
    this.#onLoss = onLoss
    this.#browser = browser
    this.#file = file
    this.#origins = new Map(start.origins?.map((state) => [state.origin, state]))
    this.#credentials = start.credentials
  }

  /** Saves repeatedly, and resolves once the browser has closed. */
  async follow(): Promise<void> {
    for (let took = 0; this.#browser.connected;) {
      await delay(Math.min(Math.max(SHORTEST_PAUSE, 5 * took), PATIENCE))
      const began = now()
      await this.save()
      took = now() - began
    }
  }

  /** Throws only if the file cannot be written. */
  async save(): Promise<void> {
    const pages = await this.#browser.pages().catch(() => [])
    await Promise.all(pages.filter((page) => /^https?:/.test(page.url())).map((page) => this.#read(page)))
    const cookies = await this.#browser.cookies().catch(() => undefined)
    // Do not save while the browser is closing, because it has already dropped its session cookies.
    if (!cookies || !(await this.#browser.pages().catch(() => [])).length) return
    const origins = [...this.#origins.values()]
    this.#write(
      JSON.stringify({ cookies: cookies.map(toSaved), origins, credentials: this.#credentials }, undefined, 2),
    )
  }

  async #read(page: Page): Promise<void> {
    const asking = page.evaluate(
      `(${readOrigin.toString()})(${readDatabases.toString()}, ${encodeValue.toString()})`,
    ) as Promise<Reading>
    // If the page is closing and does not answer, its last reading is kept.
    const reading = await Promise.race([asking.catch(() => undefined), delay(PATIENCE, undefined, { ref: false })])
    if (!reading) return
    this.#origins.set(reading.state.origin, { ...this.#origins.get(reading.state.origin), ...reading.state })
    for (const kind of reading.lost.filter((one) => !this.#lost.has(one))) {
      this.#lost.add(kind)
      this.#onLoss(kind)
    }
  }

  /** Only the file's owner may read the file. */
  #write(text: string): void {
    if (text === this.#written) return
    writeFile(this.#file, `${text}\n`, 0o600)
    this.#written = text
  }
}
