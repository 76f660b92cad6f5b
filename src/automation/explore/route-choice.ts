import { didYouMean } from '../../core/values/suggest.ts'
import { pathIn, wholeMatcherFor } from '../../sources/shared/patterns.ts'

/** One of `total` equal parts of the work. `index` counts from 1. */
export interface Shard {
  index: number
  total: number
}

/** `only` and `skip` hold route names, and URL patterns, which begin with a slash. */
export interface RouteChoice {
  only?: readonly string[] | undefined
  skip?: readonly string[] | undefined
  shard?: Shard | undefined
}

/** The fields of a route or a link that are needed to choose it. */
export interface Choosable {
  name: string
  pattern?: string | undefined
  urls?: readonly string[]
}

const isUrlPattern = (entry: string) => entry.startsWith('/')

/** Whether an entry is one URL, and so can be opened though no route or link is known for it. */
export const isPlainUrl = (entry: string) => isUrlPattern(entry) && !/\/:|\*/.test(pathIn(entry))

export function fits(entry: string, { name, pattern, urls = [] }: Choosable): boolean {
  if (!isUrlPattern(entry)) return entry === name
  const match = wholeMatcherFor(isPlainUrl(entry) ? pathIn(entry) : entry)
  return [pattern, ...urls.map(pathIn)].some((path) => path !== undefined && match(path))
}

export function isChosen(one: Choosable, { only, skip = [] }: RouteChoice): boolean {
  return !skip.some((entry) => fits(entry, one)) && (only?.some((entry) => fits(entry, one)) ?? true)
}

/** Whether `only` names this exact route, and does not just match it with a wildcard. */
export function isNamed(one: Choosable, { only = [] }: RouteChoice): boolean {
  return only.some((entry) => (entry === one.name || !entry.includes('*')) && fits(entry, one))
}

/** Throws for the first entry that matches nothing, such as a typo. */
export function checkEntries(entries: readonly string[], known: readonly Choosable[], hint = ''): void {
  const stray = entries.find((entry) => !known.some((one) => fits(entry, one)))
  if (stray === undefined) return
  const near = known.flatMap(({ name, pattern }) => (isUrlPattern(stray) ? (pattern ?? []) : name))
  throw new Error(`The app has no route "${stray}".${didYouMean(stray, near)}${hint}`)
}

export function inShard<Item>(items: readonly Item[], { index, total }: Shard = { index: 1, total: 1 }): Item[] {
  return items.filter((_, place) => place % total === index - 1)
}

/** Assigns a shard by the name alone. Use this for a list that grows during the run, and may differ between shards. */
export function isInShardByName(name: string, { index, total }: Shard): boolean {
  return Buffer.from(name).reduce((hash, byte) => (hash * 31 + byte) % 1_000_003, 0) % total === index - 1
}
