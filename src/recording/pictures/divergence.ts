import type { Recording } from '../format.ts'
import { TARGET, type ReplayFailure } from '../replay.ts'
import { redactorFor } from '../secrets/giving-secrets.ts'
import { redactParts } from '../secrets/in-pictures.ts'
import type { Secrets } from '../secrets/placeholders.ts'
import { isAssertion } from '../whole/assertion.ts'
import type { Picture, PictureNode } from './format.ts'
import { pictureAfter, pictureBefore } from './step-pictures.ts'

/** Describes how a replay diverged, with a picture of the page at that moment. */
export interface Divergence {
  index: number
  message: string
  /** Which of the step's pictures the page should have matched. */
  moment: 'before' | 'after'
  picture: Picture
  parts: PictureNode[]
}

/**
 * Takes a redacted picture of the page after a failed replay. Returns undefined if the recording has no picture to
 * compare it with. `secrets` are the secrets that the replay was given.
 */
export async function divergenceOf(
  recording: Recording,
  { index, message, expected }: ReplayFailure,
  secrets: Secrets,
  takePicture: () => Promise<Pick<Divergence, 'picture' | 'parts'>>,
): Promise<Divergence | undefined> {
  const step = recording.steps[index]
  const moment = step && (expected === TARGET || isAssertion(step)) ? 'before' : 'after'
  if ((moment === 'before' ? pictureBefore : pictureAfter)(recording, index)?.root === undefined) return undefined
  const [redactor, { picture, parts }] = [redactorFor(secrets), await takePicture()]
  const roots = picture.root === undefined ? [] : [picture.root]
  return { index, message, moment, picture: redactor.part(picture), parts: redactParts(redactor, parts, roots) }
}
