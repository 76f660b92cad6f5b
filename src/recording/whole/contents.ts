import { tracesOf, type Recording, type Start, type Step } from '../format.ts'
import { changeJsonText } from '../secrets/json-text.ts'
import { redactedKeys } from '../secrets/placeholders.ts'
import { isAction } from './actions.ts'
import { describeTarget } from './describe-action.ts'

/** The addresses and values of commands, into which an app may have put what was typed. */
function valuesIn(parts: readonly (Step | Start)[]) {
  const values = new Map<string, string>()
  JSON.stringify(parts, (key, item: unknown) => {
    if (key === 'url' && typeof item === 'string' && item !== '/') values.set(item, 'address')
    if (!/^(params|payload|result|value|state)$/.test(key) || item === undefined) return item
    return changeJsonText(
      JSON.stringify([item]),
      (value, { keys, isKey }) => (isKey || values.set(value, keys.at(-1) ?? key)) && value,
    )
  })
  return [...values].flatMap(([value, name]) => (value ? { name, value } : []))
}

/** What a recording holds of its tester's, for them to read before they share it. */
export function contentsOf(recording: Recording) {
  const { start = {}, steps, answers = [] } = recording
  const { local = {}, session = {}, databases = [] } = start.storage ?? {}
  return {
    typed: steps.flatMap((step) =>
      isAction(step) && (step.type === 'type' || step.type === 'paste') && step.text
        ? { name: describeTarget(step), value: step.text }
        : [],
    ),
    notes: steps.flatMap(({ note }, index) => (note ? { name: `Step ${index + 1}`, value: note } : [])),
    values: valuesIn([{ url: start.url, tree: start.tree, state: start.state }, ...steps]),
    stored: [
      ...[...Object.entries(local), ...Object.entries(session)].map(([name, value]) => ({ name, value })),
      ...databases.map(({ name, stores }) => ({ name, value: JSON.stringify(stores.map(({ records }) => records)) })),
      ...Object.entries(recording.standIns ?? {}).flatMap(([key, one]) =>
        typeof one === 'string' ? [] : { name: `Claims of ${key}`, value: JSON.stringify(one.claims) },
      ),
    ],
    answers,
    secrets: redactedKeys(recording),
    /** Steps count from 1, and the start is 0. */
    gaps: [start, ...steps].flatMap((part, step) => (tracesOf(part).gaps ?? []).map((text) => ({ step, text }))),
  }
}
