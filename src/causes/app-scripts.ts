import type { Program } from 'acorn'
import { offsetsOf, type Fingerprint } from '../bridge/fingerprint.ts'
import { parseFunction } from '../source-maps/script-syntax.ts'
import { loadScript, type Script, type ScriptInfo, type Traced } from '../source-maps/scripts.ts'

/** Gives a client access to the app's scripts. If reading fails, a cause only lacks its source line. */
export interface ScriptReader {
  /** The URLs of the scripts that have run, the latest last. */
  list(): Promise<string[]>
  read(url: string): Promise<ScriptInfo | undefined>
  /** Fetches a source map. */
  fetchText(url: string): Promise<string | undefined>
}

/** A slice of a script. */
export interface Slice {
  script: Script
  start: number
  end: number
}

export interface FoundFunction extends Slice {
  /** The syntax tree of only this function. */
  program: Program
}

/** A function whose text occurs in more places than this, such as `() => null`, cannot be identified. */
const MAX_PLACES = 20

export const isOwn = ({ location, library }: Pick<Traced, 'location' | 'library'>) => location.mapped && !library

/** After an edit, a dev server loads a module again with a new `t` parameter. Keep only the latest URL, which runs. */
const withoutEdits = (urls: readonly string[]) => [
  ...new Map(urls.map((url) => [url.replace(/[?&]t=\d+/, ''), url])).values(),
]

/** The app's scripts, each read once. A source map is read only for a script in which something was found. */
export class AppScripts {
  readonly #reader: ScriptReader
  readonly #infos = new Map<string, Promise<ScriptInfo | undefined>>()
  readonly #scripts = new Map<string, Promise<Script>>()
  /** The offsets of the matches, by fingerprint and then by script URL. */
  readonly #offsets = new Map<string, Map<string, number[]>>()

  constructor(reader: ScriptReader) {
    this.#reader = reader
  }

  at(url: string): Promise<Script> {
    const access = { describeScript: () => this.#info(url), fetchText: (map: string) => this.#reader.fetchText(map) }
    if (!this.#scripts.has(url)) this.#scripts.set(url, loadScript(0, { url }, access))
    return this.#scripts.get(url)!
  }

  async all(): Promise<Script[]> {
    return Promise.all((await this.#urls()).map((url) => this.at(url)))
  }

  /** Finds every slice of the scripts whose text has this fingerprint. */
  async slicesWith(fingerprint: Fingerprint): Promise<Slice[]> {
    const known = this.#offsets.get(fingerprint.join()) ?? new Map<string, number[]>()
    this.#offsets.set(fingerprint.join(), known)
    const slices = (await this.#urls()).map(async (url) => {
      if (!known.has(url)) {
        const { source = '' } = (await this.#info(url)) ?? {}
        const inlineMap = source.lastIndexOf('//# sourceMappingURL=data:')
        known.set(url, offsetsOf(inlineMap < 0 ? source : source.slice(0, inlineMap), fingerprint))
      }
      const script = known.get(url)!.length > 0 && (await this.at(url))
      return script ? known.get(url)!.map((start) => ({ script, start, end: start + fingerprint[0] })) : []
    })
    return (await Promise.all(slices)).flat()
  }

  /** Finds every function with this fingerprint. Returns undefined if there are more than `MAX_PLACES` matches. */
  async functionsWith(fingerprint: Fingerprint): Promise<FoundFunction[] | undefined> {
    const slices = await this.slicesWith(fingerprint)
    if (slices.length > MAX_PLACES) return undefined
    return slices.flatMap((slice) => {
      const program = parseFunction(slice.script.text!.text, slice.start, slice.end)
      return program ? { ...slice, program } : []
    })
  }

  async #urls(): Promise<string[]> {
    return withoutEdits(await this.#reader.list().catch(() => []))
  }

  #info(url: string): Promise<ScriptInfo | undefined> {
    if (!this.#infos.has(url))
      this.#infos.set(
        url,
        this.#reader.read(url).catch(() => undefined),
      )
    return this.#infos.get(url)!
  }
}
