import { describeStep } from '../describe.ts'
import { isWhole, ledTo, type Recording, type Step } from '../format.ts'
import { isAction } from './actions.ts'
import { isAssertion } from './assertion.ts'

/** Reduces a recording to its commands, for replay on a navigator that has no page. */
export function navigationOf(recording: Recording): Recording {
  if (!isWhole(recording)) return recording
  const { tree, state, errors } = recording.start ?? {}
  function commandsOf(step: Step): Step[] {
    const { ledTo: _commands, picture: _before, pictureAfter: _after, chains: _chains, ...own } = step
    const all =
      isAction(step) || ledTo(step).some(({ cause }) => cause === 'history') ? ledTo(step) : [own, ...ledTo(step)]
    return all.map((one, index) => (index === all.length - 1 && step.errors ? { ...one, errors: step.errors } : one))
  }
  const steps = [...ledTo(recording.start), ...recording.steps.flatMap(commandsOf)]
  const gaps = recording.steps.flatMap((step) =>
    isAssertion(step)
      ? `The assertion "${describeStep(step)}", which only a page can check.`
      : step.errors && commandsOf(step).length === 0
        ? `"${describeStep(step)}", which led to an error and to no navigation.`
        : [],
  )
  return JSON.parse(
    JSON.stringify({ start: { tree, state, errors, gaps: gaps.length > 0 ? gaps : undefined }, steps }),
  ) as Recording
}
