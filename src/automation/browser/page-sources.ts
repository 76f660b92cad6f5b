import type { Protocol } from 'puppeteer-core'
import type { Trace } from '../../leaks/origins/group-by-origin.ts'
import { loadScript, type Traced, type Script, type SourceAccess } from '../../source-maps/scripts.ts'
import { listenTo, type DevToolsSession } from './devtools-session.ts'
import { loadResource } from './load-resource.ts'

type Scripts = Map<number, Protocol.Debugger.ScriptParsedEvent>

/**
 * The scripts of one tab that have been loaded. Reading a bundle and its map again would add seconds to each snapshot.
 */
export type LoadedScripts = Map<string, Promise<Script>>

function originOf(url: string): string | undefined {
  return /^https?:/.test(url) && URL.canParse(url) ? new URL(url).origin : undefined
}

/**
 * Gives `work` the page's scripts and their source maps. A map is fetched only from an origin that one of the scripts
 * came from. The session must not be using `Debugger`.
 */
export async function withScripts<Result>(
  session: DevToolsSession,
  loaded: LoadedScripts,
  work: (access: SourceAccess, scripts: Scripts) => Promise<Result>,
): Promise<Result> {
  const scripts: Scripts = new Map()
  const origins = new Set<string | undefined>()
  const unlisten = listenTo(session, 'Debugger.scriptParsed', (script) => {
    scripts.set(Number(script.scriptId), script)
    // `url` is whatever a `sourceURL` comment claims. `embedderName` is where the script really came from.
    origins.add(originOf(script.embedderName ?? ''))
  })
  const access: SourceAccess = {
    async fetchText(url) {
      if (originOf(url) && origins.has(originOf(url))) return loadResource(session, url)
      throw new Error('its map is on an origin that none of the scripts came from')
    },
    once(id, load) {
      // After a page load, another script may have the same id.
      const key = `${id} ${scripts.get(id)?.hash}`
      if (!loaded.has(key)) loaded.set(key, load())
      return loaded.get(key)!
    },
    async describeScript(id) {
      const script = scripts.get(id)
      if (!script) return undefined
      const { url, sourceMapURL, scriptId, startLine, startColumn } = script
      const { scriptSource } = await session.send('Debugger.getScriptSource', { scriptId })
      // Lines count from the top of the document, also for a script that is inline in it.
      const source = '\n'.repeat(Math.max(startLine, 0)) + ' '.repeat(Math.max(startColumn, 0)) + scriptSource
      return { url, sourceMapURL, source }
    },
  }
  try {
    // Send both commands together, so that a `debugger` statement has no chance to pause the app between them.
    await Promise.all([session.send('Debugger.enable'), session.send('Debugger.setSkipAllPauses', { skip: true })])
    return await work(access, scripts)
  } finally {
    unlisten()
    await session.send('Debugger.disable').catch(() => {})
  }
}

/** Traces the frames of call stacks to their source. Each script is loaded once. */
export class PageSources {
  readonly #session: DevToolsSession
  readonly #loaded: LoadedScripts
  readonly #scripts = new Map<string, Script | undefined>()
  readonly #urls = new Map<number, string>()
  readonly #traced = new Map<string, Traced | undefined>()

  constructor(session: DevToolsSession, loaded: LoadedScripts) {
    this.#loaded = loaded
    this.#session = session
  }

  /** Explains why there are no source maps. Returns undefined if any loaded script has a source map. */
  get whyNoMaps(): string | undefined {
    const scripts = [...this.#scripts.values()]
    if (scripts.some((script) => script?.isMapped)) return undefined
    const why = scripts.find((script) => script?.whyUnmapped)?.whyUnmapped
    const cause = why ? `A script names a source map, but ${why}.` : 'No script names a source map.'
    return `${cause} So own code cannot be told from a library's, and only what grows fails. With maps, a report has its line, and growing collections are found too.`
  }

  /** Call this before `trace`. A script is named by its URL or by its id. */
  async load(names: Iterable<string | number>): Promise<void> {
    const isNew = (name: string | number) => name !== '' && !this.#scripts.has(this.urlOf(name) ?? '?')
    const wanted = [...new Set(names)].filter(isNew)
    if (wanted.length === 0) return
    await withScripts(this.#session, this.#loaded, async (access, scripts) => {
      const ids = new Map([...scripts].map(([id, { url }]) => [url, id]))
      for (const [id, { url }] of scripts) this.#urls.set(id, url)
      const urls = [...new Set(wanted.flatMap((name) => this.urlOf(name) || []))].filter(isNew)
      const loads = urls.map(async (url) => (ids.has(url) ? loadScript(ids.get(url)!, { url }, access) : undefined))
      for (const [index, script] of (await Promise.all(loads)).entries()) this.#scripts.set(urls[index]!, script)
    })
  }

  scriptAt(url: string): Script | undefined {
    return this.#scripts.get(url)
  }

  urlOf(name: string | number): string | undefined {
    return typeof name === 'string' ? name : this.#urls.get(name)
  }

  readonly trace: Trace = ([url, line, column]) => {
    const key = `${line}:${column}:${url}`
    if (!this.#traced.has(key)) this.#traced.set(key, line < 0 ? undefined : this.#originAt(url, line, column))
    return this.#traced.get(key)
  }

  /**
   * A package that was published as a webpack development build evaluates each module as a separate script, with the
   * package's name in its URL.
   */
  #originAt(url: string, line: number, column: number): Traced | undefined {
    const origin = this.#scripts.get(url)?.origin(line, column)
    const name = origin?.location.mapped === false && /^webpack:\/\/((?:@[^/]+\/)?[^/]+)\//.exec(url)?.[1]
    const isPackage =
      name &&
      [...this.#scripts.values()].some((script) =>
        script?.sources.some((file) => file.includes(`node_modules/${name}/`)),
      )
    return isPackage ? { ...origin, library: true, evaluatedBy: name } : origin
  }
}
