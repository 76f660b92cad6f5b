import type { WireRoute } from '../../bridge/wire.ts'
import { encodeWithin } from '../../core/values/encode-within.ts'
import { escapeText } from '../../core/routes/url-pattern.ts'
import { ROOT } from './node-tree.ts'
import {
  decodeSegment,
  keysIn,
  matcherFor,
  pathIn,
  rankOf,
  requiredKeysIn,
  wholeMatcherFor,
  type Fit,
} from './patterns.ts'

/** Params to visit routes with, by route name. */
export type Samples = Readonly<Record<string, readonly Readonly<Record<string, unknown>>[]>>

export interface KnownRoute {
  name: string
  /** The name of the parent route. Undefined for the root. */
  parent?: string | undefined
  kind: WireRoute['kind']
  /** The route's full URL pattern. Undefined for a layout that has no path of its own. */
  pattern?: string | undefined
  /** Whether the splat (the final `*` of the pattern) must match at least one character. */
  needsRest?: boolean | undefined
}

/**
 * Decodes a URL segment, but only if the usual escaping gives the same segment again. The redactor searches for a
 * secret in its plain and its usual escaped spelling only, so any other spelling is returned unchanged.
 */
function toPlain(text: string): string {
  const plain = decodeSegment(text)
  return escapeText(plain) === text ? plain : text
}

/** The routes that a router has declared or shown so far. Most routers declare some only as they are rendered. */
export class Catalog {
  readonly #routes = new Map<string, KnownRoute>([[ROOT, { name: ROOT, kind: 'switcher' }]])
  readonly #matchers = new Map<string, ReturnType<typeof matcherFor>>()
  readonly #wholeMatchers = new Map<string, ReturnType<typeof wholeMatcherFor>>()
  readonly #samples: Samples
  /** Sample params that were taken from the app's links, by route name. */
  readonly #lent = new Map<string, Samples[string]>()

  constructor(samples: Samples = {}) {
    this.#samples = samples
  }

  get names(): string[] {
    return [...this.#routes.keys()]
  }

  /** Adds or updates a route. A route keeps its first parent, and a container never changes back to a screen. */
  learn({ name, parent, kind, pattern, needsRest }: KnownRoute): void {
    const known = this.#routes.get(name) ?? { name, parent, kind, needsRest }
    this.#routes.set(name, { ...known, kind: kind === 'screen' ? known.kind : kind, pattern: pattern ?? known.pattern })
    if (pattern?.includes(':') && !this.#matchers.has(pattern)) this.#matchers.set(pattern, matcherFor(pattern))
    if (pattern && !this.#wholeMatchers.has(pattern)) this.#wholeMatchers.set(pattern, wholeMatcherFor(pattern))
  }

  /** Finds the known route that a path most likely opens. An index route is preferred to its layout. */
  routeAt(path: string): ({ route: KnownRoute } & Fit) | undefined {
    let best: ({ route: KnownRoute } & Fit) | undefined
    const score = ({ pattern, kind }: KnownRoute) => 2 * rankOf(pattern!) + Number(kind === 'screen')
    for (const route of this.#routes.values()) {
      const fit = this.#wholeMatchers.get(route.pattern!)?.(path)
      if (fit && (fit.rest || !route.needsRest) && (!best || score(route) > score(best.route))) best = { route, ...fit }
    }
    return best
  }

  /** Stores the params in a link's URL as the route's sample. Samples that the app has given take priority. */
  lend(name: string, url: string): void {
    const fit = this.#wholeMatchers.get(this.get(name)?.pattern ?? '')?.(pathIn(url))
    const params = Object.entries({ ...fit?.params, ...(fit?.rest && { '*': fit.rest }) })
    if (params.length > 0)
      this.#lent.set(name, [Object.fromEntries(params.map(([key, text]) => [key, decodeSegment(text)]))])
  }

  hasOwnSamples(name: string): boolean {
    return Object.hasOwn(this.#samples, name)
  }

  isEmptyInside(name: string): boolean {
    return this.#inside(name).length === 0
  }

  get(name: string | undefined): KnownRoute | undefined {
    return this.#routes.get(name!)
  }

  /**
   * Returns the route's URL pattern or, if it has none, the pattern of the descendant with the fewest required params.
   */
  patternFor(name: string): string | undefined {
    const patterns = this.get(name)?.pattern ?? this.#inside(name).flatMap((child) => this.patternFor(child) ?? [])
    return [patterns].flat().sort((a, b) => requiredKeysIn(a).length - requiredKeysIn(b).length)[0]
  }

  /** Extracts params with every pattern that matches, so that a secret is redacted whichever route the router picks. */
  paramsIn(url: string): Record<string, string> {
    const path = pathIn(url)
    const found = [...this.#matchers.values()].flatMap((match) => match(path))
    return Object.fromEntries(found.map(([key, text]) => [key, toPlain(text)]))
  }

  describe(): WireRoute[] {
    return [...this.#routes.values()].map(({ name, kind, pattern }) => {
      const samples = this.samplesFor(name)
      const inside = this.#inside(name)
      const keys = [...keysIn(pattern ?? ''), ...samples.flatMap((sample) => Object.keys(sample))]
      return {
        name,
        // The only sign that a splat route is a layout is that child routes have been rendered inside it.
        kind: kind === 'screen' && inside.length > 0 ? 'switcher' : kind,
        path: pattern,
        parts: kind === 'tabs' ? inside : [],
        routes: kind === 'tabs' ? [] : inside,
        keys: [...new Set(keys)],
        samples: samples.map((sample) => encodeWithin(sample, 10_000)),
      }
    })
  }

  #inside(name: string): string[] {
    return [...this.#routes.values()].flatMap((route) => (route.parent === name ? route.name : []))
  }

  /**
   * Returns the samples that have all of the route's required params. If the route has no such samples, they are taken
   * from an ancestor route, or else from a descendant.
   */
  samplesFor(name: string): Samples[string] {
    const needed = name === ROOT ? [] : requiredKeysIn(this.patternFor(name) ?? '')
    if (this.get(name)?.needsRest) needed.push('*')
    const around = (inner: string | undefined): string[] => (inner ? [inner, ...around(this.get(inner)?.parent)] : [])
    const within = (outer: string): string[] => this.#inside(outer).flatMap((inner) => [inner, ...within(inner)])
    for (const lender of needed.length > 0 ? [...around(name), ...within(name)] : [name]) {
      const given = this.hasOwnSamples(lender) ? this.#samples[lender]! : (this.#lent.get(lender) ?? [])
      const fitting = given.filter((sample) => needed.every((key) => key in sample))
      if (fitting.length > 0) return fitting
    }
    return needed.length > 0 ? [] : [{}]
  }
}
