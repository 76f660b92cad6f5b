import type { Page } from 'puppeteer-core'
import type { ScriptReader } from '../../causes/app-scripts.ts'
import type { ScriptInfo, SourceAccess } from '../../source-maps/scripts.ts'
import { withScripts } from '../browser/page-sources.ts'

/** The scripts of Navscope and of Puppeteer, and those that have no URL. */
const NOT_THE_APPS = /^(navscope:|pptr:|$)/

/** The scripts that an app has run, across successive tabs. */
export class TabScripts implements ScriptReader {
  readonly #requested = new Set<string>()
  readonly #infos = new Map<string, ScriptInfo | undefined>()
  #page: Page | undefined
  /** Undefined when the tab may have a script that has not been read. */
  #access: Promise<SourceAccess> | undefined

  /** Call this before the tab loads the app. */
  watch(page: Page): void {
    this.#page = page
    this.#access = undefined
    page.on('response', (response) => {
      const isScript = response.request().resourceType() === 'script' && !response.headers().location
      if (!isScript || this.#requested.has(response.url())) return
      this.#requested.add(response.url())
      this.#access = undefined
    })
  }

  async list(): Promise<string[]> {
    await this.#readAll()
    return [...new Set([...this.#requested, ...this.#infos.keys()])]
  }

  /** A script of a page that has been unloaded is fetched again. */
  async read(url: string): Promise<ScriptInfo | undefined> {
    await this.#readAll()
    return this.#infos.get(url) ?? (this.#requested.has(url) ? { url, source: await this.fetchText(url) } : undefined)
  }

  async fetchText(url: string): Promise<string | undefined> {
    return (await this.#readAll()).fetchText?.(url)
  }

  /** Uses a separate session, because a leak check may be using the tab's debugger. */
  #readAll(): Promise<SourceAccess> {
    this.#access ??= this.#page!.createCDPSession().then((session) =>
      withScripts(session, new Map(), async (access, scripts) => {
        const unread = [...scripts].filter(([, { url }]) => !NOT_THE_APPS.test(url) && !this.#infos.has(url))
        await Promise.all(unread.map(async ([id, { url }]) => this.#infos.set(url, await access.describeScript?.(id))))
        return access
      }),
    )
    return this.#access
  }
}
