import { InvalidArgumentError } from 'commander'
import type { Shard } from '../automation/explore/route-choice.ts'

// Parsers for Commander's options. Commander puts the option and the value in front of each error message.

/** An http or https URL. `localhost:5173` is taken to mean http. */
export function parseUrl(text: string): string {
  const url = /^(localhost|[\w.-]+(?=:\d)|\[[\da-f:]+\])(:\d+)?([/?#]|$)/i.test(text) ? `http://${text}` : text
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return new URL(url).href
  throw new InvalidArgumentError('Give an http or https URL, such as http://localhost:5173.')
}

/** Makes a parser of whole numbers within bounds. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`)
  }
}

const LONGEST_DURATION = 3_600_000

/** Milliseconds, from `500`, `500ms`, `1.5s` or `2m`. */
export function parseDuration(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)(ms|s|m)?$/.exec(text) ?? []
  const milliseconds = Math.round(Number(amount) * (unit === 'm' ? 60_000 : unit === 's' ? 1_000 : 1))
  if (milliseconds <= LONGEST_DURATION) return milliseconds
  throw new InvalidArgumentError(
    'Give milliseconds, such as 500, seconds, such as 2s, or minutes, such as 5m, up to an hour.',
  )
}

export function parseShard(text: string): Shard {
  const [index = 0, total = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? []
  if (index >= 1 && index <= total) return { index, total }
  throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/4.')
}

/** For an option that may be given several times. */
export function collectEach(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

/** Like `collectEach`, but each value may be a comma-separated list of names. */
export function collectNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())]
}

/** Like `collectEach`, but each value must be a path pattern. */
export function collectPathPattern(text: string, earlier: string[] = []): string[] {
  if (/^[/*][^?#]*$/.test(text)) return collectEach(text, earlier)
  throw new InvalidArgumentError(
    "Give a path with no host and no query, such as /api/search or '/rpc/*', or '*' for all.",
  )
}
