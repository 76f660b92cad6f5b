/*
 * A gap is something that a recording did not capture, or that a replay did not repeat. A replay that passes after a
 * gap proves nothing.
 */
import { tracesOf, type Recording, type Start, type Step } from './format.ts'
import { isAction } from './whole/actions.ts'
import { isAssertion } from './whole/assertion.ts'

export interface Gap {
  /** The index of the step, from 0, or -1 for the start. */
  index: number
  cause: 'not recorded' | 'not repeated'
  text: string
}

const NO_KEYS = 'The single keys of this text, during which the error came.'

function gapsOf(part: Step | Start | undefined): string[] {
  const step = part && 'type' in part && isAction(part) && part
  const lacksKeys = step && step.type === 'type' && !step.keys && step.errors
  return [...(tracesOf(part).gaps ?? []), ...(lacksKeys ? [NO_KEYS] : [])]
}

export function recordedGaps({ start, steps }: Recording): Gap[] {
  return [start, ...steps].flatMap((part, at) =>
    gapsOf(part).map((text): Gap => ({ index: at - 1, cause: 'not recorded', text })),
  )
}

/**
 * Returns the index of the last step at which the bug showed. Returns Infinity if the recording has neither an error
 * nor an assertion, because the bug may then be anywhere.
 */
export function indexOfBug({ start, steps }: Recording, ignoresError?: (message: string) => boolean): number {
  const at = [start, ...steps].findLastIndex((part) => part?.errors?.some((error) => !ignoresError?.(error)))
  const asserted = steps.findLastIndex(isAssertion)
  return at < 0 && asserted < 0 ? Infinity : Math.max(at - 1, asserted)
}

export function describeGaps([first, ...more]: readonly Gap[]): string {
  const { index, cause, text } = first!
  const others = more.length > 0 ? ` There ${more.length > 1 ? `are ${more.length} more gaps` : 'is 1 more gap'}.` : ''
  return `At ${index < 0 ? 'the start' : `step ${index + 1}`} this was ${cause}: ${text}${others}`
}
