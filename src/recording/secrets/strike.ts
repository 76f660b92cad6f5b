import { isWhole, tracesOf, type Recording, type Start, type Step } from '../format.ts'
import { changePictures, leftOut, rootsOf } from '../pictures/step-pictures.ts'
import { tidyPictures } from '../pictures/tidy.ts'
import { filesOf } from '../whole/actions.ts'
import { describeRequest } from '../whole/parts.ts'
import { stepWithSecrets } from './giving-secrets.ts'
import { redactParts } from './in-pictures.ts'
import { withSecrets } from './placeholders.ts'
import { Redactor } from './redactor.ts'
import { mayBeMadeUp, withoutSeed } from './seeds.ts'
import { standInValues } from './stand-ins.ts'

/**
 * What a tester removes from a recording: every occurrence of a text, the answer at an index, the files of a step, or
 * the pictures between two times.
 */
export type Strike = string | number | { filesOf: number } | { pictures: [from: number, to: number] }

export const ALL_PICTURES: Strike = { pictures: [-Infinity, Infinity] }

/** Removes the pictures between two times. Returns the same recording object if there are no such pictures. */
function strikePictures(recording: Recording, [from, to]: [number, number], reason: string): Recording {
  let hasChanged = false
  const struck = changePictures(recording, (picture) => {
    if (picture.root === undefined || picture.time < from || picture.time > to) return picture
    hasChanged = true
    return leftOut(picture, reason)
  })
  return hasChanged ? tidyPictures(struck) : recording
}

/** Redacts a text everywhere, as one more secret. Returns the same recording object if the text does not occur. */
function strikeValue(recording: Recording, value: string): Recording {
  const redactor = new Redactor()
  const { known } = redactor
  Object.assign(known.standIns, recording.standIns)
  const redact = (given: Recording): Recording => ({
    ...redactor.part({ start: given.start, steps: given.steps }),
    answers: given.answers?.map((answer) => redactor.answer(answer)),
    ...(given.pictureParts && { pictureParts: redactParts(redactor, given.pictureParts, rootsOf(given)) }),
    standIns: redactor.standIns(),
  })
  let struck = redact(recording)
  const unstruck = JSON.stringify([struck.start, struck.steps, struck.answers, struck.pictureParts, struck.standIns])
  let searched = known.needles.length
  const secret = known.strike(value)
  const { key } = secret
  // Each pass may discover a new place where earlier text holds a prefix of the value, so repeat until none is found.
  while (searched < known.needles.length) [searched, struck] = [known.needles.length, redact(struck)]
  const { [key]: standIn, [`${key}-part`]: partStandIn = '', ...others } = struck.standIns!
  if (JSON.stringify([struck.start, struck.steps, struck.answers, struck.pictureParts, others]) === unstruck)
    return recording
  struck = tidyPictures(struck)
  if (isWhole(recording) && !mayBeMadeUp(struck, secret)) return struck
  if (isWhole(recording))
    return { ...struck, start: struck.start && withoutSeed(struck.start), steps: struck.steps.map(withoutSeed) }
  // A navigation-only recording cannot store stand-ins separately, so they are written into its steps.
  const secrets = standInValues({ [key]: standIn!, [`${key}-part`]: partStandIn })
  const steps = struck.steps.map((step) => stepWithSecrets(step, secrets))
  return { ...(struck.start && { start: withSecrets(struck.start, secrets) }), steps }
}

/**
 * Removes an answer except for its method and URL, and adds a gap to its step. All later pictures are removed too,
 * because they may show the answer.
 */
function strikeAnswer(recording: Recording, index: number): Recording {
  const { start = {}, steps, answers = [] } = recording
  const answer = answers[index]
  if (!answer) throw new Error(`The recording has no answer number ${index + 1}. It has ${answers.length}.`)
  const { time, method, url, failure, requestBody } = answer
  if (failure === 'omitted' && !requestBody && !answer.headers) return recording
  const marked = <Part extends Step | Start>(part: Part): Part => ({
    ...part,
    gaps: [...(tracesOf(part).gaps ?? []), `The answer to ${describeRequest(answer)} was struck out.`],
  })
  const at = steps.findLastIndex((step) => (step.time ?? Infinity) <= (time ?? 0))
  const struck: Recording = {
    ...recording,
    ...(at < 0 ? { start: marked(start) } : { steps: steps.with(at, marked(steps[at]!)) }),
    answers: answers.with(index, { time, method, url, failure: 'omitted' }),
  }
  return strikePictures(
    struck,
    [time ?? 0, Infinity],
    'This picture was left out, as it may show an answer that was struck out.',
  )
}

/** Removes the content of a step's files but keeps their names. Also removes the pictures that may show the files. */
function strikeFiles(recording: Recording, index: number): Recording {
  const step = recording.steps[index]
  if (!step || filesOf(step).length === 0) throw new Error(`Step ${index + 1} has no files.`)
  const files = filesOf(step).map(({ name, type }) => ({ name, type }))
  const gaps = [...new Set([...(tracesOf(step).gaps ?? []), 'The content of its files, which was struck out.'])]
  const struck = { ...recording, steps: recording.steps.with(index, { ...step, files, gaps }) }
  return strikePictures(
    struck,
    [step.time ?? 0, Infinity],
    'This picture was left out, as it may show a file that was struck out.',
  )
}

/** Applies the strikes. Returns the same recording object if there is nothing to remove. */
export function withStrikes(recording: Recording, strikes: readonly Strike[]): Recording {
  function apply(one: Recording, strike: Strike): Recording {
    if (typeof strike === 'string') return strikeValue(one, strike)
    if (typeof strike === 'number') return strikeAnswer(one, strike)
    if ('filesOf' in strike) return strikeFiles(one, strike.filesOf)
    return strikePictures(one, strike.pictures, 'The tester left this picture out.')
  }
  return strikes.reduce(apply, recording)
}

/** Applies one strike that a person has just asked for. Throws if the strike is a text that the recording lacks. */
export function strikeOut(recording: Recording, strike: Strike): Recording {
  const struck = strike === '' ? recording : withStrikes(recording, [strike])
  if (struck !== recording || typeof strike !== 'string') return struck
  throw new Error('The recording does not hold that text, so nothing was struck out. Check its spelling.')
}
