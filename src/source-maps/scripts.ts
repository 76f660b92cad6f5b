import {
  decodedMappings,
  FlattenMap,
  generatedPositionFor,
  GREATEST_LOWER_BOUND,
  isIgnored,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  traceSegment,
  type TraceMap,
} from '@jridgewell/trace-mapping'
import type { Program } from 'acorn'
import { alignColumn } from './align-column.ts'
import { enclosing, isFunction, parseScript } from './script-syntax.ts'
import { SourceText } from './source-text.ts'

/** A place in the user's source, or in the script as served if no source map leads further. */
export interface SourceLocation {
  /** The URL under which DevTools knows the file. */
  url: string
  /** The URL's path, without the leading slash if it came from a server. */
  file: string
  /** Counts from one. */
  line: number
  /** Counts from one. */
  column: number
  mapped: boolean
  /** Why the location is not mapped, although its script refers to a source map. */
  whyUnmapped?: string
  /** The same position in the served script. Set if that script has the source's URL, as with Vite's dev server. */
  served?: { line: number; column: number }
}

/** What the DevTools Protocol knows of a script: the fields of `Debugger.scriptParsed`, and `getScriptSource`. */
export interface ScriptInfo {
  url?: string | undefined
  sourceMapURL?: string | undefined
  source?: string | undefined
}

/** Provides scripts and source maps. Without them, retainer paths show the heap's own names and the bundle's lines. */
export interface SourceAccess {
  /**
   * Fetches a script or a source map. A failure only makes the report less exact, and the error's message says why. The
   * URLs come from the snapshot, which is untrusted, so refuse URLs that do not belong to the app.
   */
  fetchText?: ((url: string) => Promise<string | undefined>) | undefined
  /**
   * Overrides the snapshot's data about a script. This is needed if the text at the script's URL is not the code that
   * ran, as under Vitest or after a rebuild, or if only a response header names the source map.
   */
  describeScript?: ((scriptId: number) => Promise<ScriptInfo | undefined> | ScriptInfo | undefined) | undefined
  /** A cache: returns the script if it was loaded earlier, and otherwise calls `load`. */
  once?: ((scriptId: number, load: () => Promise<Script>) => Promise<Script>) | undefined
}

/** A position traced to its source file, with the file's text if that is known. */
export interface Traced {
  location: SourceLocation
  text: SourceText | undefined
  /** The map's name for the token. */
  name: string | undefined
  /** Whether the file is under node_modules, or on the source map's ignore list. */
  library: boolean
  /** The package that evaluated the code, if the URL does not show the package. */
  evaluatedBy?: string
  /** The same position in the generated script. */
  ran: { script: Script; offset: number }
}

const BIASES = { back: GREATEST_LOWER_BOUND, ahead: LEAST_UPPER_BOUND } as const
type Lean = keyof typeof BIASES

/** A line of at least this length is treated as minified, and may contain several modules. */
const MINIFIED_LINE = 500
/** A mapping that begins at most this many characters before a position belongs to the token at that position. */
const TOKEN_LENGTH = 12

/** A generated script, exactly as it ran, with its source map. */
export class Script {
  readonly #url: string
  readonly #map: TraceMap | undefined
  #isLineOnly: boolean | undefined
  readonly #originals = new Map<string, SourceText>()
  #syntax: { program: Program | undefined } | undefined
  readonly text: SourceText | undefined

  /** Set if the script refers to a source map that could not be loaded. */
  readonly whyUnmapped: string | undefined

  constructor(url: string, text: string | undefined, map: TraceMap | Error | undefined) {
    this.#url = url
    this.#map = map instanceof Error ? undefined : map
    this.whyUnmapped = map instanceof Error ? map.message : undefined
    this.text = text === undefined ? undefined : new SourceText(text)
  }

  get isMapped(): boolean {
    return !!this.#map
  }

  /** The URLs of the source files that the source map lists. */
  get sources(): readonly string[] {
    return this.#map?.resolvedSources ?? []
  }

  get program(): Program | undefined {
    this.#syntax ??= { program: this.text && parseScript(this.text.text) }
    return this.#syntax.program
  }

  /** Like `origin`, but takes an offset in the generated script. */
  originAt(offset: number, lean?: Lean): Traced {
    const { line, column } = this.text?.position(offset) ?? { line: 0, column: 0 }
    return this.origin(line, column, lean)
  }

  /**
   * Searches the app's own source files for `pattern`, and returns the offset of each match in the generated script.
   */
  offsetsOfWritten(pattern: RegExp): number[] {
    const map = this.#map
    const own = map ? this.sources.filter((source) => !isLibrary(source) && !isIgnored(map, source)) : []
    return own.flatMap((source) => {
      const content = sourceContentFor(map!, source) ?? ''
      return [...content.matchAll(pattern)].flatMap(({ index }) => {
        const { line, column } = new SourceText(content).position(index)
        const ran = generatedPositionFor(map!, { source, line: line + 1, column })
        return ran.line === null || !this.text ? [] : this.text.offset(ran.line - 1, ran.column)
      })
    })
  }

  /** Traces a zero-based line and column to the source. Between two mapped tokens, `lean` says which token to use. */
  origin(line: number, column: number, lean: Lean = 'back'): Traced {
    const ran = { script: this, offset: this.text?.offset(line, column) ?? 0 }
    const map = this.#map
    const on = (side: Lean) => {
      const position = map && originalPositionFor(map, { line: line + 1, column, bias: BIASES[side] })
      return position?.source != null && this.#isMappedOn(side, line, column) ? position : undefined
    }
    const found = on(lean) ?? on(lean === 'back' ? 'ahead' : 'back')
    if (!map || found?.source == null) {
      const { whyUnmapped } = this
      const location = {
        url: this.#url,
        file: fileOf(this.#url),
        line: line + 1,
        column: column + 1,
        mapped: false,
        ...(whyUnmapped && { whyUnmapped }),
      }
      return { location, text: this.text, name: undefined, library: isLibrary(this.#url), ran }
    }
    const { source } = found
    const served = source === this.#url && { served: { line: line + 1, column: column + 1 } }
    const content = sourceContentFor(map, source)
    if (typeof content === 'string' && !this.#originals.has(source))
      this.#originals.set(source, new SourceText(content))
    const written = this.#originals.get(source)?.line(found.line - 1)
    this.#isLineOnly ??= decodedMappings(map).every((segments) => segments.length <= 1)
    const ranLine = this.#isLineOnly && written !== undefined && this.text?.line(line)
    return {
      location: {
        url: source,
        file: fileOf(source),
        line: found.line,
        column: (ranLine ? alignColumn(ranLine, column, written) : found.column) + 1,
        mapped: true,
        ...served,
      },
      text: this.#originals.get(source),
      name: typeof found.name === 'string' ? found.name : undefined,
      library: isLibrary(source) || isIgnored(map, source),
      ran,
    }
  }

  /**
   * A build leaves a module out of the source map if a plugin changes the module and returns no map. The nearest
   * mapping then belongs to another module. So the mapping on one side of a position counts only if it is in the same
   * function or declaration.
   */
  #isMappedOn(side: Lean, line: number, column: number): boolean {
    const { text } = this
    if (!text || (text.line(line) ?? '').length < MINIFIED_LINE) return true
    const mappedBefore = (at: number) => traceSegment(this.#map!, line, at)?.[0] ?? -Infinity
    const isMappedIn = (start: number, end: number) =>
      side === 'back' ? mappedBefore(column) >= start : mappedBefore(end) >= column
    if (isMappedIn(column - TOKEN_LENGTH, column + TOKEN_LENGTH)) return true
    // Parsing a bundle takes long, and is not needed between two mappings of one file.
    const [before, after] = Object.values(BIASES).map(
      (bias) => originalPositionFor(this.#map!, { line: line + 1, column, bias }).source,
    )
    if (before === after || !this.program) return true
    const lineStart = text.offset(line, 0)
    const around = enclosing(this.program, lineStart + column).find(
      (node) => isFunction(node) || node.type === 'VariableDeclarator',
    )
    return !around || isMappedIn(around.start - lineStart, around.end - 1 - lineStart)
  }
}

/** `/navscope/dist/` is listed because a linked Navscope package is not under node_modules. */
export const isLibrary = (url: string) => /\/node_modules\/|\/navscope\/dist\/|^node:/.test(url)

function fileOf(url: string) {
  const path = url.replace(/^file:\/\/|^[\w-]+:\/\/[^/]*\/(\.\/|\[project\]\/)?/, '').replace(/[?#].*/s, '')
  try {
    return decodeURIComponent(path)
  } catch {
    return path
  }
}

async function attempt<T>(step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step()
  } catch {
    return undefined
  }
}

/** Never fails: the script simply lacks any text or source map that cannot be fetched or parsed. */
export function loadScript(scriptId: number, fromHeap: ScriptInfo, access: SourceAccess): Promise<Script> {
  const load = () => fetchScript(scriptId, fromHeap, access)
  return access.once?.(scriptId, load) ?? load()
}

async function fetchScript(scriptId: number, fromHeap: ScriptInfo, access: SourceAccess): Promise<Script> {
  const given = await attempt(() => access.describeScript?.(scriptId))
  const url = given?.url || fromHeap.url || ''
  const text = given?.source ?? (url === '' ? undefined : await attempt(() => access.fetchText?.(url)))
  // Use the heap's `sourceMapURL` last, because V8 truncates long strings such as an inline source map.
  const reference = given?.sourceMapURL || mapComment(text ?? '') || fromHeap.sourceMapURL
  return new Script(url, text, reference ? await loadMap(reference, url, access).catch(toError) : undefined)
}

const toError = (error: unknown) =>
  error instanceof SyntaxError || !(error instanceof Error) ? new Error('its map cannot be read') : error

function mapComment(text: string) {
  const comment = '//# sourceMappingURL='
  const at = text.lastIndexOf(comment)
  return at < 0 ? undefined : /^\S+/.exec(text.slice(at + comment.length))?.[0]
}

async function loadMap(reference: string, scriptUrl: string, { fetchText }: SourceAccess) {
  const inline = reference.startsWith('data:')
  const url = inline
    ? scriptUrl
    : new URL(reference, scriptUrl.startsWith('/') ? `file://${scriptUrl}` : scriptUrl).href
  const json = inline ? decodeDataUrl(reference) : await fetchText?.(url)
  if (json === undefined) return undefined
  const map = new FlattenMap(json, url)
  // Mappings are decoded on first use. Decode them now, so that a bad map fails where the error is caught.
  originalPositionFor(map, { line: 1, column: 0 })
  return map
}

function decodeDataUrl(url: string) {
  const comma = url.indexOf(',')
  const data = url.slice(comma + 1)
  if (!url.slice(0, comma).endsWith(';base64')) return decodeURIComponent(data)
  return new TextDecoder().decode(Uint8Array.from(atob(data), (character) => character.charCodeAt(0)))
}
