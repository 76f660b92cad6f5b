import { nameOfPattern } from '../address/address-router.ts'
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

/** As much of what `createRouter` returns as is used here. All of it is public. */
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

/** `:id(\d+)` is a param like any other, and one that repeats or matches anything takes the rest. */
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

/** The records around one are public only as those that a URL of it matches, so this nests them by their declarations. */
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
