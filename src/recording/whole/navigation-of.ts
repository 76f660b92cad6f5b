import { ledTo, type Recording, type Step } from '../format.ts'
import { isAction } from './actions.ts'

/** A recording's commands alone, for a navigator that has no page. */
export function navigationOf(recording: Recording): Recording {
  if (!recording.answers) return recording
  const { tree, state, errors } = recording.start ?? {}
  function commandsOf(step: Step): Step[] {
    const { ledTo: _commands, ...own } = step
    const all =
      isAction(step) || ledTo(step).some(({ cause }) => cause === 'history') ? ledTo(step) : [own, ...ledTo(step)]
    return all.map((one, index) => (index === all.length - 1 && step.errors ? { ...one, errors: step.errors } : one))
  }
  const steps = [...ledTo(recording.start), ...recording.steps.flatMap(commandsOf)]
  return JSON.parse(JSON.stringify({ start: { tree, state, errors }, steps })) as Recording
}
