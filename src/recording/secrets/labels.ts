import type { Recording } from '../format.ts'
import { isAction } from '../whole/actions.ts'
import { describeTarget } from '../whole/describe-action.ts'
import { isRedacted, redactedKeys } from './placeholders.ts'

/** Whether a secret's key belongs to a text that was struck out. */
export const isStruckKey = (key: string) => /^struck\d*(-part)?$/.test(key)

/**
 * Returns a function from a secret's key to a name that a tester recognises: the label of the field that the secret was
 * typed into. If fields share a label, the step number is added.
 */
export function secretLabels({ steps }: Recording): (key: string) => string {
  const places = new Map<string, { label: string; step: number }>()
  const note = (key: string, label: string, index: number) =>
    places.has(key) || places.set(key, { label, step: index + 1 })
  for (const [index, step] of steps.entries()) {
    if (!isAction(step) || isRedacted(describeTarget(step))) continue
    for (const key of redactedKeys([step.text, step.keys, step.options])) note(key, describeTarget(step), index)
  }
  for (const [index, step] of steps.entries())
    for (const key of redactedKeys(step).filter(isStruckKey)) note(key, 'Struck-out text', index)
  return (key) => {
    const place = places.get(key)
    if (!place) return isStruckKey(key) ? 'Struck-out text at the start' : key
    const isShared = [...places.values()].some((other) => other !== place && other.label === place.label)
    return isShared ? `${place.label} (step ${place.step})` : place.label
  }
}
