import { tracesOf, type Recording, type Start, type Step } from '../format.ts'
import { describeRequest } from './parts.ts'
import { Scrubber } from './secrets/scrubber.ts'
import { Vault } from './secrets/vault.ts'

/** A whole recording in which a value is a secret, wherever it stands. Throws if it is not there. */
export function strikeValue(recording: Recording, value: string): Recording {
  const { start, steps, answers, standIns } = recording
  const scrubber = new Scrubber(new Vault(standIns))
  scrubber.vault.hide('struck', value)
  const struck = {
    start: scrubber.part(start),
    steps: scrubber.part(steps),
    answers: answers?.map((answer) => scrubber.answer(answer)),
    standIns: scrubber.standIns(),
  }
  const key = scrubber.vault.known.get(value)
  if (key === undefined || !JSON.stringify(struck).includes(`[redacted:${key}]`))
    throw new Error(
      'The recording does not hold that text, so nothing was struck out. Check its spelling and its case.',
    )
  return { ...recording, ...struck }
}

/** The same with nothing left of an answer but its method and URL. Its step says so. */
export function strikeAnswer(recording: Recording, index: number): Recording {
  const { start = {}, steps, answers = [] } = recording
  const answer = answers[index]
  if (!answer) throw new Error(`The recording has no answer number ${index + 1}. It has ${answers.length}.`)
  const { time, method, url } = answer
  const marked = <Part extends Step | Start>(part: Part): Part => ({
    ...part,
    gaps: [...(tracesOf(part).gaps ?? []), `The answer to ${describeRequest(answer)} was struck out.`],
  })
  const at = steps.findLastIndex((step) => (step.time ?? Infinity) <= (time ?? 0))
  return {
    ...recording,
    ...(at < 0 ? { start: marked(start) } : { steps: steps.with(at, marked(steps[at]!)) }),
    answers: answers.with(index, { time, method, url, failure: 'omitted' }),
  }
}
