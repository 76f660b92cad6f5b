/* A page may generate a secret with `Math.random`. Anyone who has the seed could generate the same secret again. */
import { tracesOf, type Recording, type Start, type Step } from '../format.ts'
import { isAction } from '../whole/actions.ts'
import type { Secret } from './known-secrets.ts'
import { placeholderFor } from './placeholders.ts'

export const SEED_GAP = 'What Math.random drew, since a secret may have been made from it.'

export function withoutSeed<Part extends Step | Start>(part: Part): Part {
  const { seed, gaps = [] } = tracesOf(part)
  return seed === undefined ? part : { ...part, seed: undefined, gaps: [...new Set([...gaps, SEED_GAP])] }
}

/** Matches ordinary words, such as a person would strike out. */
const WORDS = /^\p{L}?\p{Ll}{0,9}$|\p{L}{3} /u

/**
 * Whether the page itself may have generated a redacted secret. This is false if the value was stored at the start, or
 * if the user typed it or the server sent it before the page first used it.
 */
export function mayBeMadeUp({ start, steps, answers = [] }: Recording, { key, value }: Secret): boolean {
  const placeholder = placeholderFor(key)
  const holds = (part: unknown) => JSON.stringify(part ?? null).includes(placeholder)
  if (WORDS.test(value) || holds([start?.url, start?.storage])) return false
  const sightings = [
    ...steps.flatMap((step) => [
      { time: step.time, isGiven: true, part: isAction(step) && [step.text, step.keys, step.options, step.files] },
      { time: step.time, isGiven: false, part: [step.url, step.ledTo] },
    ]),
    ...answers.flatMap(({ time, url, requestBody, headers, body, messages = [] }) => [
      { time, isGiven: false, part: [url, requestBody] },
      { time, isGiven: true, part: [headers, body] },
      ...messages.map((message) => ({ time: message.time, isGiven: !message.isSent, part: message.body })),
    ]),
  ]
  const [first] = sightings.filter(({ part }) => holds(part)).sort((a, b) => (a.time ?? 0) - (b.time ?? 0))
  return !first?.isGiven
}
