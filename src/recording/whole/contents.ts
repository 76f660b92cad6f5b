import { tracesOf, type Recording } from '../format.ts'
import { redactedKeys } from '../secrets.ts'
import { isAction } from './actions.ts'
import { describeTarget } from './describe-action.ts'

/** What a whole recording holds of its tester's, for them to read before they share it. */
export function contentsOf(recording: Recording) {
  const { start = {}, steps, answers = [] } = recording
  const { local = {}, session = {}, databases = [] } = start.storage ?? {}
  return {
    typed: steps.flatMap((step) =>
      isAction(step) && (step.type === 'type' || step.type === 'paste') && step.text
        ? { name: describeTarget(step), value: step.text }
        : [],
    ),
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
