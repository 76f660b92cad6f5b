import { renameSync, writeFileSync } from 'node:fs'
import * as v from 'valibot'
import { describeFileFault } from '../file-fault.ts'
import { readJsonFile } from '../json-file.ts'
import type { Leak } from './verdict.ts'

const BASELINE_VERSION = 1

const entrySchema = v.looseObject({
  signature: v.pipe(v.string(), v.nonEmpty('The signature is empty')),
  /** Where it was seen. Only a run that finishes this route can tell that the entry is stale. */
  route: v.optional(v.string()),
  /** The leak's `holders`, by which a check that does not measure growth knows it. */
  holders: v.optional(v.array(v.string())),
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

/** Sorted, so that it diffs well, and renamed into place, so that a failed write loses no reason. */
export function writeBaseline(file: string, entries: readonly BaselineEntry[]): void {
  const accepted = entries.toSorted((a, b) => (a.signature < b.signature ? -1 : 1))
  const draft = `${file}.${process.pid}.tmp`
  try {
    writeFileSync(draft, `${JSON.stringify({ version: BASELINE_VERSION, accepted }, undefined, 2)}\n`)
    renameSync(draft, file)
  } catch (error) {
    throw new Error(`Cannot write the baseline ${file}: ${describeFileFault(error)}.`, { cause: error })
  }
}

/** Sorts leaks into new and accepted. An entry is stale if its leak was not seen although `wasLookedFor` says it would be. */
export function applyBaseline(
  found: readonly Leak[],
  entries: readonly BaselineEntry[],
  wasLookedFor: (entry: BaselineEntry) => boolean = () => false,
) {
  return {
    leaks: found.filter((leak) => !entries.some((entry) => accepts(entry, leak))),
    accepted: found.flatMap((leak) => {
      const entry = entries.findLast((one) => accepts(one, leak))
      return entry ? [{ ...leak, reason: entry.reason }] : []
    }),
    stale: entries.filter((entry) => !found.some((leak) => accepts(entry, leak)) && wasLookedFor(entry)),
  }
}

/** An entry may have been made by a check that knew the leak's origin, or by one that knew only its holder. */
function accepts(entry: BaselineEntry, { signature, holders = [], grows }: Leak): boolean {
  return (
    [signature, ...holders].includes(entry.signature) || (grows === undefined && !!entry.holders?.includes(signature))
  )
}
