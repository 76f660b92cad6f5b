import { useState } from 'react'
import type { PictureNode } from '../../../recording/pictures/format.ts'
import type { ListedPicture } from '../../../recording/pictures/step-pictures.ts'
import { ALL_PICTURES, type Strike } from '../../../recording/secrets/strike.ts'
import { Link } from '../../parts/controls.tsx'
import { PictureFrame } from '../../viewer/picture-frame.tsx'

export const describePicture = ({ index, moment }: ListedPicture) =>
  index < 0 ? 'The picture of the start' : `The picture ${moment === 'before' ? 'of' : 'after'} step ${index + 1}`

interface PicturesProps {
  pictures: readonly ListedPicture[]
  parts: readonly PictureNode[] | undefined
  /** A number that changes whenever `parts` may have changed. */
  revision: number
  onStrike: (strike: Strike) => void
}

/** Shows the pictures of a file one by one, as they would be saved. */
export function PicturesReview({ pictures, parts, revision, onStrike }: PicturesProps) {
  const [chosen, choose] = useState(0)
  const at = Math.min(chosen, pictures.length - 1)
  const listed = pictures[at]
  if (!listed) return null
  const { time } = listed.picture
  return (
    <section className="pictures" aria-label="Pictures">
      <h3>Pictures</h3>
      <p className="quiet">
        Each holds the whole page, also what was hidden or out of view. What you strike out goes from their texts, but
        not from a photo.
      </p>
      <div className="held">
        <button type="button" className="button" disabled={at === 0} onClick={() => choose(at - 1)}>
          Previous
        </button>
        <button type="button" className="button" disabled={at === pictures.length - 1} onClick={() => choose(at + 1)}>
          Next
        </button>
        <span className="grow">
          {describePicture(listed)}{' '}
          <span className="quiet">
            ({at + 1} of {pictures.length})
          </span>
        </span>
        <Link onClick={() => onStrike({ pictures: [time, time] })}>Leave this one out</Link>
        <Link onClick={() => onStrike(ALL_PICTURES)}>Leave all out</Link>
      </div>
      <PictureFrame key={revision} label={describePicture(listed)} picture={listed.picture} parts={parts} />
    </section>
  )
}
