import { nameOfPattern } from '../address-bar/address-router.ts'
import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT } from '../shared/node-tree.ts'
import { joinPatterns } from '../shared/patterns.ts'
import type { Destination, Guard, GuardedRecord } from './guards.ts'

export interface RouteRecord extends GuardedRecord {
  path: string
  redirect?: unknown
  aliasOf?: unknown
  children?: readonly RouteRecord[]
  components?: { default?: { setup?: object; render?: object } } | null
}

interface Resolved extends Destination {
  path: string
  name?: unknown
  matched: RouteRecord[]
  params: Readonly<Record<string, unknown>>
}

/** The part of `createRouter`'s result that is used here. All of it is public API. */
export interface VueRouter {
  readonly options: { history: { base: string }; routes?: readonly RouteRecord[] }
  readonly currentRoute: { value: Resolved }
  getRoutes(): RouteRecord[]
  resolve(to: unknown): Resolved
  push(to: unknown): Promise<unknown>
  replace(to: unknown): Promise<unknown>
  beforeEach(this: void, guard: Guard): () => void
  beforeResolve(this: void, guard: Guard): () => void
  afterEach(hook: (to: Destination, from: unknown, failure: { type: number } | undefined) => void): () => void
}

/**
 * Converts a Vue path to a pattern. `:id(\d+)` becomes `:id`, and a param that repeats or matches anything becomes `*`.
 */
function toPattern(path: string): string {
  const bare = path.replace(/\(\.\*\)[*+]?/g, '*').replace(/\((?:[^()]|\([^()]*\))*\)/g, '')
  return joinPatterns(bare.replace(/:\w+[*+].*$/, '*'))
}

function describe(record: RouteRecord, around: KnownRoute | undefined): KnownRoute {
  const pattern = toPattern(record.path)
  const isLayout = !!record.children?.length
  const plain = isLayout && pattern === '/' ? 'root' : nameOfPattern(pattern)
  const name = pattern === around?.pattern && plain !== 'index' ? `${plain}.${isLayout ? 'layout' : 'index'}` : plain
  return { name, parent: around?.name ?? ROOT, kind: isLayout ? 'switcher' : 'screen', pattern }
}

export function chainOf(records: readonly RouteRecord[]): KnownRoute[] {
  const chain: KnownRoute[] = []
  for (const record of records) chain.push(describe(record, chain.at(-1)))
  return chain
}

/**
 * Lists the routes, nested according to their declared `children`. The public API gives a record's ancestors only for a
 * URL that matches the record.
 */
export function declaredBy(router: VueRouter): KnownRoute[] {
  const records = router.getRoutes().filter(({ aliasOf }) => !aliasOf)
  const isInside = (inner: RouteRecord, outer: RouteRecord) =>
    inner !== outer &&
    !!outer.children?.some((child) => {
      const { path, children = [] } = child
      const whole = path.startsWith('/') ? path : `${outer.path}/${path}`
      return joinPatterns(whole) === joinPatterns(inner.path) && children.length === (inner.children?.length ?? 0)
    })
  const lineOf = (record: RouteRecord, below: RouteRecord[] = []): RouteRecord[] => {
    const outer = records.find((one) => !below.includes(one) && isInside(record, one))
    return outer ? lineOf(outer, [record, ...below]) : [record, ...below]
  }
  const screens = records.filter(({ redirect, children }) => !redirect && !children?.length)
  return screens.flatMap((record) => chainOf(lineOf(record)))
}
