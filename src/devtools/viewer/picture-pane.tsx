import { useState, type ReactNode } from 'react'
import type { Recording } from '../../recording/format.ts'
import type { Divergence } from '../../recording/pictures/divergence.ts'
import { pictureAfter, pictureBefore } from '../../recording/pictures/step-pictures.ts'
import { isAssertion } from '../../recording/whole/assertion.ts'
import { Chips, Empty, Tool } from '../parts/controls.tsx'
import { PictureFrame } from './picture-frame.tsx'

const MOMENTS = [
  ['before', 'At this step'],
  ['after', 'After it'],
] as const

/**
 * Returns the step to show first: the first step with an assertion or an error, else the first with a note, else the
 * start (-1) if it has errors, else the last step.
 */
export function mostTellingStep({ start, steps }: Recording): number {
  const wrong = steps.findIndex((step) => isAssertion(step) || step.errors)
  const noted = steps.findIndex(({ note }) => note)
  return wrong >= 0 ? wrong : noted >= 0 ? noted : start?.errors ? -1 : steps.length - 1
}

function Comparison({
  recording,
  divergence,
  isFullSize,
}: {
  recording: Recording
  divergence: Divergence
  isFullSize: boolean
}) {
  const { index, moment, picture, parts } = divergence
  const recorded = (moment === 'before' ? pictureBefore : pictureAfter)(recording, index)!
  const sides = [
    { label: 'Recorded', picture: recorded, parts: recording.pictureParts },
    { label: 'In the replay', picture, parts },
  ]
  return (
    <div className="comparison">
      {sides.map((side) => (
        <figure key={side.label}>
          <figcaption className="grow">
            <b>{side.label}</b> <span className="quiet">{side.picture.url}</span>
          </figcaption>
          <PictureFrame {...side} isFullSize={isFullSize} />
        </figure>
      ))}
    </div>
  )
}

interface PaneProps {
  recording: Recording
  /** The index of the step, or -1 for the start. */
  index: number
  divergence?: Divergence | undefined
  /** Extra controls for the pane's toolbar. */
  children?: ReactNode
}

/**
 * Shows the page at one step. If a replay diverged at that step, the replay's page is shown beside the recorded page.
 */
export function PicturePane({ recording, index, divergence, children }: PaneProps) {
  const [chosen, choose] = useState<'before' | 'after'>('before')
  const [isFullSize, setFullSize] = useState(false)
  const pictures = { before: pictureBefore(recording, index), after: pictureAfter(recording, index) }
  const moment = pictures[chosen] ? chosen : pictures.before ? 'before' : 'after'
  const picture = pictures[moment]
  const isCompared = divergence?.index === index
  const url = picture?.url
  return (
    <section className="picture-pane" aria-label="Picture">
      <div className="toolbar wrapping">
        {!isCompared && pictures.before && pictures.after && (
          <Chips label="Which picture" options={MOMENTS} value={moment} onChange={choose} />
        )}
        <span className="grow quiet" title={isCompared ? undefined : url}>
          {isCompared ? 'Where the replay diverged' : url}
        </span>
        <Tool icon="fit" label="Show at full size" aria-pressed={isFullSize} onClick={() => setFullSize(!isFullSize)} />
        {children}
      </div>
      {isCompared ? (
        <Comparison key={divergence.message} recording={recording} divergence={divergence} isFullSize={isFullSize} />
      ) : picture ? (
        <PictureFrame
          label="The page at this step"
          picture={picture}
          parts={recording.pictureParts}
          isFullSize={isFullSize}
        />
      ) : (
        <Empty title="No picture">
          <p>This recording has no picture of {index < 0 ? 'its start' : 'this step'}.</p>
        </Empty>
      )}
    </section>
  )
}
