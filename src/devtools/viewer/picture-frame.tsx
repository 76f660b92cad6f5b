import { useRef, useState } from 'react'
import type { Picture, PictureNode } from '../../recording/pictures/format.ts'
import { Empty } from '../parts/controls.tsx'
import { useSize } from '../parts/use-size.ts'
import { drawPicture, EMPTY_PAGE, SANDBOX } from './draw-picture.ts'

interface FrameProps {
  label: string
  picture: Picture
  parts: readonly PictureNode[] | undefined
  /** Shows the picture at its original size, instead of shrinking it to fit. */
  isFullSize?: boolean
}

const USUAL_WINDOW = { width: 1280, height: 720 }

function DrawnPicture({ label, picture, parts = [], isFullSize }: FrameProps) {
  const ref = useRef<HTMLDivElement>(null)
  const room = useSize(ref)
  const [state, setState] = useState<'drawing' | 'drawn' | Error>('drawing')
  const { width, height } = picture.size ?? USUAL_WINDOW
  const scale = isFullSize ? 1 : Math.min(room.width / width, room.height / height, 1)
  return (
    <div ref={ref} className="picture" aria-busy={state === 'drawing'}>
      {typeof state !== 'string' ? (
        <Empty title="This picture could not be drawn">
          <p>{state.message}</p>
        </Empty>
      ) : (
        <div className="window" style={{ width: width * scale, height: height * scale }}>
          <iframe
            title={label}
            sandbox={SANDBOX}
            srcDoc={EMPTY_PAGE}
            tabIndex={-1}
            // Otherwise a dialog in the picture would take the focus when it opens.
            inert={state === 'drawing'}
            style={{ width, height, scale: `${scale}`, colorScheme: picture.isDark ? 'dark' : 'light' }}
            onLoad={({ currentTarget }) =>
              drawPicture(currentTarget, picture, parts).then(
                () => setState('drawn'),
                (error: unknown) => setState(new Error(String(error))),
              )
            }
          />
        </div>
      )}
    </div>
  )
}

/**
 * Shows one picture, and a note on what it lacks. It is redrawn only when `picture` changes, so pass a new `key` when
 * `parts` change.
 */
export function PictureFrame(props: FrameProps) {
  const { root, lacks = [] } = props.picture
  if (root === undefined)
    return (
      <Empty title="No picture">
        <p>{lacks.join(' ')}</p>
      </Empty>
    )
  return (
    <>
      <DrawnPicture key={JSON.stringify(props.picture)} {...props} />
      {lacks.length > 0 && <p className="lacks quiet">{lacks.join(' ')}</p>}
    </>
  )
}
