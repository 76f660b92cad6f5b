import * as v from 'valibot'
import { readJsonFile } from '../../json-file.ts'
import { writeFile } from '../../write-file.ts'
import { SAMPLING_ERROR, LEAST_BYTES } from '../../../leaks/limits.ts'
import { namesDeclarationOf, placeInSignature } from '../../../leaks/origins/origin.ts'
import { distinct, namesOf, type Leak } from '../../../leaks/judge/verdict.ts'

const BASELINE_VERSION = 1

const entrySchema = v.looseObject({
  signature: v.pipe(v.string(), v.nonEmpty('The signature is empty')),
  /** Where the leak was seen. Only a run that finishes this route can tell that the entry is stale. */
  route: v.optional(v.string()),
  /** The origin's file, for whoever reads the baseline. */
  file: v.optional(v.string()),
  /** The leak's `callers`, so that a helper's new caller is a new leak. */
  callers: v.optional(v.array(v.string())),
  /** The leak's `holders`, which identify the leak in a check that does not measure growth. */
  holders: v.optional(v.array(v.string())),
  /** How many leaks had this signature. Two leaks of the same kind in one function share a signature. */
  origins: v.optional(v.number()),
  /**
   * The leak's `growth.data`. It cannot be told whether the leak holds the data that grows with it, so only this much
   * data is accepted.
   */
  data: v.optional(v.record(v.string(), v.number())),
  reason: v.pipe(v.string(), v.regex(/\S/, 'The reason is empty. Say why this leak is accepted')),
})

const baselineSchema = v.object({
  version: v.literal(BASELINE_VERSION, ({ input, received }) =>
    typeof input === 'number' && input > BASELINE_VERSION
      ? `Version ${input} is newer than this navscope reads. Update navscope`
      : `Expected ${BASELINE_VERSION}, but it is ${received}`,
  ),
  accepted: v.array(entrySchema),
})

/** A known leak that does not fail the build. */
export type BaselineEntry = v.InferOutput<typeof entrySchema>

export function readBaseline(file: string): BaselineEntry[] {
  return readJsonFile(file, baselineSchema, { what: 'baseline' }).accepted
}

/** Sorts the entries, so that the file gives small diffs. */
export function writeBaseline(file: string, entries: readonly BaselineEntry[]): void {
  const accepted = entries.toSorted((a, b) => (a.signature < b.signature ? -1 : 1))
  writeFile(file, `${JSON.stringify({ version: BASELINE_VERSION, accepted }, undefined, 2)}\n`)
}

/**
 * Divides leaks into new and accepted ones. An entry is stale if its leak was not found although `wasLookedFor` is
 * true.
 */
export function applyBaseline(
  found: readonly Leak[],
  entries: readonly BaselineEntry[],
  wasLookedFor: (entry: BaselineEntry) => boolean = () => false,
) {
  const result = { leaks: [] as Leak[], accepted: [] as (Leak & { reason: string })[] }
  for (const leak of found) {
    const named = entries.filter((entry) => names(entry, leak))
    const entry = named.findLast((one) => !excessOver(one, leak, found)) ?? entries.find((one) => countsData(one, leak))
    if (entry) result.accepted.push({ ...leak, reason: entry.reason })
    else if (named[0]) result.leaks.push({ ...leak, hint: `${excessOver(named[0], leak, found)} ${leak.hint}` })
    else result.leaks.push(leak)
  }
  const stale = entries.filter((entry) => !found.some((leak) => names(entry, leak)) && wasLookedFor(entry))
  return { ...result, stale }
}

/** The entries that accept these leaks, one for each signature. */
export function entriesFor(leaks: readonly Leak[], reason: string): BaselineEntry[] {
  return [...new Set(leaks.map(({ signature }) => signature))].map((signature) => {
    const alike = leaks.filter((leak) => leak.signature === signature)
    const { route, growth, origin } = alike.at(-1)!
    const holders = distinct(alike.flatMap((leak) => leak.holders ?? [])).filter((one) => one !== signature)
    const callers = distinct(alike.flatMap((leak) => leak.callers ?? []))
    const measured = growth && { origins: alike.length, data: growth.data, ...(callers.length > 0 && { callers }) }
    return { signature, route, file: origin?.file, ...(holders.length > 0 && { holders }), ...measured, reason }
  })
}

const isMore = (bytes: number, accepted = 0) => bytes > SAMPLING_ERROR * (accepted + LEAST_BYTES)

/** Whether a data leak is within the amount of data that an entry accepts with another leak of the same route. */
function countsData({ data, route }: BaselineEntry, { cause, growth, routes }: Leak): boolean {
  const sources = Object.entries(growth?.data ?? {})
  return (
    cause === 'data' &&
    routes.includes(route!) &&
    sources.length > 0 &&
    sources.every(([name, bytes]) => data?.[name] && !isMore(bytes, data[name]))
  )
}

/**
 * Whether an entry identifies a leak only by the helper that its origin called, and so cannot tell the helper's callers
 * apart.
 */
const namesOnlyHelper = ({ signature }: BaselineEntry, leak: Leak) =>
  !!leak.helper && signature !== leak.signature && !namesDeclarationOf(signature, leak.origin!)

/** A sentence that says how a leak exceeds what its entry accepts. Returns undefined if the entry covers the leak. */
function excessOver(entry: BaselineEntry, leak: Leak, found: readonly Leak[]): string | undefined {
  const { origins = Infinity, data, callers, route } = entry
  if (namesOnlyHelper(entry, leak)) {
    const accepted = found.filter(
      (other) => names(entry, other) && (route === undefined || other.routes.includes(route)),
    )
    if (!accepted.includes(leak) || accepted.length > (entry.origins ?? 1))
      return `The baseline accepts one caller of ${placeInSignature(leak.helper!)}, and does not name this one.`
  }
  const alike = found.filter(({ signature }) => signature === leak.signature).length
  if (alike > origins) return `The baseline accepts ${origins} with this signature, and there are ${alike}.`
  const caller = callers && leak.callers?.find((one) => !callers.includes(one))
  if (caller) return `The baseline accepts this leak, but not its new caller ${caller}.`
  const [source] =
    Object.entries(leak.growth?.data ?? {}).find(([name, bytes]) => data && isMore(bytes, data[name])) ?? []
  return source && `The baseline accepts this leak, but more data from ${source} now grows beside it.`
}

/**
 * Whether an entry is for this leak. The entry may come from a check that knew the leak's origin, or only its holder.
 */
function names(entry: BaselineEntry, leak: Leak): boolean {
  return (
    namesOf(leak).includes(entry.signature) || (leak.grows === undefined && !!entry.holders?.includes(leak.signature))
  )
}
