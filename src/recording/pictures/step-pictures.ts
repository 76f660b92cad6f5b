/* Which picture shows a step. An index counts steps from 0, and is -1 for the start. */
import { tracesOf, type Recording, type Start, type Step } from '../format.ts'
import type { Picture } from './format.ts'

/** The page as the step was taken, with its target marked. */
export const pictureBefore = ({ steps }: Recording, index: number) => tracesOf(steps[index]).picture

/** The page that the step led to. Where another step follows, that is the picture of the other step. */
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

/** Every picture of a recording, in order, also those that were left out. */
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

/** What stands in the place of a picture that the recording does not hold. */
export const leftOut = ({ time }: Pick<Picture, 'time'>, reason: string): Picture => ({ time, lacks: [reason] })
