import { patch, undoAll } from '../../core/patch.ts'
import { CSS_TEXT, fileUrl, type PictureNode } from '../../recording/pictures/format.ts'
import { fetchAgain, type PictureFiles } from './files.ts'
import type { LateContent } from './snapshot.ts'

const CSS_URL = /url\(\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^)"'\s]*))\s*\)/g
const IMPORT = /@import\s*(?:url\(\s*["']?([^"')]*)["']?\s*\)|["']([^"']*)["'])([^;]*);?/g
const SOURCE_MAP = /\/\*# source(Mapping)?URL=[^*]*\*\//g
const DEEPEST_IMPORT = 3
const UNREADABLE = 'A style sheet could not be read. Another site may not allow that.'

/** Replaces each URL in `css` with a file reference, and adds the URL to `files`. URLs that match `stays` are kept. */
export function withFileUrls(css: string, base: string, files: string[], stays = /^#/): string {
  return css.replace(CSS_URL, (whole, double?: string, single?: string, bare?: string) => {
    const url = (double ?? single ?? bare!).replace(/\\(["'() ])/g, '$1')
    if (stays.test(url)) return whole
    return `url(${fileUrl(files.push(URL.parse(url, base)?.href ?? '') - 1)})`
  })
}

/** CSS rules whose URLs are relative to `base`. */
interface Rules {
  texts: string[]
  base: string
}

/** Returns the rules as Chrome serialises them, or undefined for a sheet of another site. */
function parsedRules(sheet: CSSStyleSheet | undefined, textOf = (rule: CSSRule) => rule.cssText): string[] | undefined {
  try {
    return sheet && Array.from(sheet.cssRules, textOf)
  } catch {
    return undefined
  }
}

async function fetchRules(url: string): Promise<Rules> {
  const response = await fetchAgain(url, 'text/css')
  if (!response.headers.get('content-type')?.includes('css')) throw new Error('It is no style sheet.')
  return { texts: [await response.text()], base: response.url }
}

/** Returns all that `rules` import, followed by `rules`. An import that cannot be read is undefined in the list. */
async function withImports(rules: Rules, depth = 0): Promise<(Rules | undefined)[]> {
  const imports = depth < DEEPEST_IMPORT ? rules.texts.flatMap((text) => [...text.matchAll(IMPORT)]) : []
  const imported = imports.map(async ([, inUrl, inQuotes, condition = '']) => {
    const [, layer, media] = /^\s*(?:layer\(([^)]*)\))?\s*(.*)/s.exec(condition)!
    const inMedia = (text: string) => (media ? `@media ${media}{${text}}` : text)
    const wrap = (text: string) => (layer ? `@layer ${layer}{${inMedia(text)}}` : inMedia(text))
    const all = await withImports(await fetchRules(new URL(inUrl ?? inQuotes!, rules.base).href), depth + 1)
    return all.map((one) => one && { ...one, texts: one.texts.map(wrap) })
  })
  return [...(await Promise.all(imported.map((one) => one.catch(() => [undefined])))).flat(), rules]
}

/** One style sheet as it was at one moment, with its fonts and images. */
class SheetContent implements LateContent {
  #parsed: { rules: PictureNode[]; files: LateContent[]; isWhole: boolean } | undefined
  #loading: Promise<unknown> | undefined
  /** Undefined for a sheet that is to be fetched. */
  readonly #rules: Rules | undefined
  readonly #url: string
  readonly #sheet: WeakRef<CSSStyleSheet>
  readonly #files: PictureFiles

  constructor(sheet: CSSStyleSheet, texts: string[] | undefined, base: string, files: PictureFiles) {
    this.#url = sheet.href ?? base
    this.#rules = texts && { texts, base: this.#url }
    this.#sheet = new WeakRef(sheet)
    this.#files = files
  }

  async load(): Promise<unknown> {
    this.#loading ??= this.#fetch()
    await this.#loading
    return Promise.all(this.#parsed!.files.map((file) => file.load()))
  }

  nodes(lacks: Set<string>): PictureNode[] {
    const { rules, files, isWhole } = this.#parsed ?? this.#parse([this.#rulesAtHand()])
    if (!isWhole) lacks.add(UNREADABLE)
    return [...rules, ...files.flatMap((file) => file.nodes(lacks))]
  }

  #rulesAtHand(): Rules | undefined {
    const texts = this.#rules?.texts ?? parsedRules(this.#sheet.deref())
    return texts && { texts: this.#rules ? texts : [texts.join('\n')], base: this.#url }
  }

  async #fetch(): Promise<void> {
    const own = this.#rules ?? (await fetchRules(this.#url).catch(() => this.#rulesAtHand()))
    this.#parsed = this.#parse(own ? await withImports(own) : [undefined])
  }

  #parse(all: (Rules | undefined)[]) {
    const urls: string[] = []
    const toNode = (text: string, base: string): PictureNode => [
      CSS_TEXT,
      {},
      withFileUrls(text.replace(IMPORT, '').replace(SOURCE_MAP, ''), base, urls, /^(#|data:)/),
    ]
    const rules = all.flatMap((one) => one?.texts.map((text) => toNode(text, one.base)) ?? [])
    return { rules, files: urls.map((url) => this.#files.ofUrl(url)), isWhole: !all.includes(undefined) }
  }
}

/**
 * Reads style sheets in their original text, where that text is known. Chrome cannot serialise a rule that has a
 * shorthand with a `var()`, followed by a longhand of that shorthand.
 */
export class StyleSheets {
  readonly #files: PictureFiles
  /** For each sheet that a script has changed, a number that grows with each change. */
  readonly #revisions = new WeakMap<CSSStyleSheet, number>()
  readonly #ruleTexts = new WeakMap<CSSRule, string>()
  readonly #contents = new WeakMap<CSSStyleSheet, { revision: number; id: number; content: LateContent }>()
  #count = 0

  constructor(files: PictureFiles) {
    this.#files = files
  }

  /** Tracks the changes that scripts make to a window's style sheets. Returns a function that stops tracking. */
  watch({ CSSStyleSheet: { prototype } }: typeof globalThis): () => void {
    const [revisions, ruleTexts] = [this.#revisions, this.#ruleTexts]
    const revise = (sheet: CSSStyleSheet) => revisions.set(sheet, (revisions.get(sheet) ?? 0) + 1)
    return undoAll(
      patch(prototype, 'insertRule', function (insert, ...args) {
        const index = insert(...args)
        ruleTexts.set(this.cssRules[index]!, args[0])
        revise(this)
        return index
      }),
      ...(['deleteRule', 'replace', 'replaceSync'] as const).map((method) =>
        patch(
          prototype as unknown as Record<string, (...args: unknown[]) => unknown>,
          method,
          function (change, ...args) {
            revise(this as unknown as CSSStyleSheet)
            return change(...args)
          },
        ),
      ),
    )
  }

  /** A text that changes when the sheet does. */
  stateOf(sheet: CSSStyleSheet | null): string {
    return sheet && !sheet.disabled ? `${this.#contents.get(sheet)?.id} ${this.#revisions.get(sheet)}` : ''
  }

  contentOf(sheet: CSSStyleSheet, base: string): LateContent {
    const revision = this.#revisions.get(sheet) ?? 0
    const known = this.#contents.get(sheet)
    if (known?.revision === revision) return known.content
    const content = new SheetContent(sheet, this.#textsOf(sheet, revision > 0), base, this.#files)
    this.#contents.set(sheet, { revision, id: ++this.#count, content })
    return content
  }

  #textsOf(sheet: CSSStyleSheet, isChanged: boolean): string[] | undefined {
    const written = Array.from(sheet.ownerNode?.childNodes ?? [], ({ textContent }) => textContent ?? '')
    if (!isChanged && sheet.href) return undefined
    if (!isChanged && written.some((text) => text.includes('{'))) return written
    return parsedRules(sheet, (rule) => this.#ruleTexts.get(rule) ?? rule.cssText)
  }
}
