/* Finds the pictures of a step. A step's index counts from 0, and -1 means the start. */
import { tracesOf, type Recording, type Start, type Step } from '../format.ts'
import type { Picture } from './format.ts'

/** Returns the picture of the page at the moment of the step, with the step's target marked. */
export const pictureBefore = ({ steps }: Recording, index: number) => tracesOf(steps[index]).picture

/** Returns the picture of the page after the step. If the step has no such picture, the next step's picture is used. */
export function pictureAfter(recording: Recording, index: number): Picture | undefined {
  const { pictureAfter: own } = tracesOf(index < 0 ? recording.start : recording.steps[index])
  const next = pictureBefore(recording, index + 1)
  return own ?? (next && { ...next, marked: undefined })
}

export interface ListedPicture {
  index: number
  moment: 'before' | 'after'
  picture: Picture
}

/** Lists every picture of a recording in order, including the pictures that were left out. */
export function listPictures({ start, steps }: Recording): ListedPicture[] {
  return [start, ...steps].flatMap((part, at) => {
    const { picture, pictureAfter: after } = tracesOf(part)
    return [
      ...(picture ? [{ index: at - 1, moment: 'before' as const, picture }] : []),
      ...(after ? [{ index: at - 1, moment: 'after' as const, picture: after }] : []),
    ]
  })
}

export const rootsOf = (recording: Recording) => listPictures(recording).flatMap(({ picture }) => picture.root ?? [])

/** The recording with each of its pictures passed through `change`. */
export function changePictures(recording: Recording, change: (picture: Picture) => Picture): Recording {
  function changeIn<Part extends Step | Start>(part: Part): Part {
    const { picture, pictureAfter: after } = tracesOf(part)
    return { ...part, ...(picture && { picture: change(picture) }), ...(after && { pictureAfter: change(after) }) }
  }
  const { start, steps } = recording
  return { ...recording, ...(start && { start: changeIn(start) }), steps: steps.map(changeIn) }
}

/** Returns the placeholder for a picture that the recording does not hold. */
export const leftOut = ({ time }: Pick<Picture, 'time'>, reason: string): Picture => ({ time, lacks: [reason] })
