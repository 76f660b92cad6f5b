import { InvalidArgumentError, type Command } from 'commander'
import { didYouMean } from '../core/values/suggest.ts'
import { FINDING_TITLES, type FindingKind } from '../findings/finding.ts'
import { collectNames } from './parse-arguments.ts'

/** The options of every command that reports navigation findings. */
export interface FindingFlags {
  failOn?: FindingKind[]
  sourceRoot?: string
}

const KINDS = Object.keys(FINDING_TITLES)

function collectKinds(text: string, earlier: string[] = []): string[] {
  const kinds = collectNames(text, earlier)
  const unknown = kinds.find((kind) => !KINDS.includes(kind))
  if (unknown === undefined) return kinds
  throw new InvalidArgumentError(
    `No finding is of the kind "${unknown}".${didYouMean(unknown, KINDS)} The kinds are ${KINDS.join(', ')}.`,
  )
}

export const addFindingFlags = (command: Command) =>
  command
    .option('--fail-on <kinds>', 'findings that fail the run, such as back-trap,no-match', collectKinds)
    .option('--source-root <folder>', "the app's folder, if it is not the current one")
