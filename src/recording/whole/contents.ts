import { type Recording, type Start, type Step } from '../format.ts'
import { recordedGaps } from '../gaps.ts'
import { changeJsonText } from '../secrets/json-text.ts'
import { redactedKeys } from '../secrets/placeholders.ts'
import { listPictures } from '../pictures/step-pictures.ts'
import { filesOf, isAction, type Action } from './actions.ts'
import { describeTarget } from './describe-action.ts'
import { draftsOf, valuesSet } from './keys.ts'

/** Collects the addresses and values of commands, because an app may have put typed text into them. */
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

/**
 * Returns all text that an action entered into a field, including text that was deleted or replaced during the step.
 */
function textsOf(step: Action): string[] {
  const drafts =
    (step.type === 'type' || step.type === 'edit') && step.keys ? [...valuesSet(step.keys), ...draftsOf(step.keys)] : []
  const final = step.type === 'type' || step.type === 'paste' ? [step.text] : drafts.slice(-1)
  return [...new Set([...final, ...drafts.filter((draft) => !final[0]!.includes(draft))])].filter(Boolean)
}

function typedIn(step: Step): { name: string; value: string }[] {
  if (!isAction(step)) return []
  if (step.type !== 'assert') return textsOf(step).map((value) => ({ name: describeTarget(step), value }))
  const texts = [
    { name: 'The page shows', value: step.wrong },
    { name: 'It should show', value: step.right ?? '' },
  ]
  return texts.filter(({ value }) => value)
}

/** Lists the tester's data in a recording, so that the tester can review it before sharing the recording. */
export function contentsOf(recording: Recording) {
  const { start = {}, steps, answers = [] } = recording
  const { local = {}, session = {}, databases = [] } = start.storage ?? {}
  return {
    typed: steps.flatMap(typedIn),
    /** `index` is the index of the step. */
    files: steps.flatMap((step, index) => filesOf(step).map((file) => ({ index, ...file }))),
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
    pictures: listPictures(recording).filter(({ picture }) => picture.root !== undefined),
    secrets: redactedKeys(recording),
    /** Steps count from 1, and the start is 0. */
    gaps: recordedGaps(recording).map(({ index, text }) => ({ step: index + 1, text })),
  }
}
