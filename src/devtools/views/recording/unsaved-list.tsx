import { useState } from 'react'
import type { Panel } from '../../model/panel.ts'
import type { UnsavedRecording } from '../../model/recordings/unsaved.ts'
import { Link } from '../../parts/controls.tsx'
import { counted } from '../../parts/wording.tsx'

interface UnsavedProps {
  panel: Panel
  drafts: readonly UnsavedRecording[]
  onOpen: (draft: UnsavedRecording) => unknown
}

/** Lists the recordings that have not been saved to a file, so that the user can open or discard them. */
export function UnsavedList({ panel, drafts, onOpen }: UnsavedProps) {
  const { recordings } = panel
  const [doomed, setDoomed] = useState<number>()
  if (drafts.length === 0) return null
  return (
    <ul className="unsaved" aria-label="Unsaved recordings">
      {drafts.map((draft) => (
        <li key={draft.id}>
          <span className="grow">
            Not saved: {counted(draft.steps, 'step')},{' '}
            <span className="quiet">
              {new Date(draft.id).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}, {draft.name}
            </span>
          </span>
          {doomed === draft.id ? (
            <>
              <Link onClick={() => panel.attempt(() => recordings.unsaved.discard(draft))}>Discard for good</Link>
              <Link onClick={() => setDoomed(undefined)}>Keep</Link>
            </>
          ) : (
            <>
              <Link onClick={() => panel.attempt(() => onOpen(draft))}>Open</Link>
              <Link onClick={() => setDoomed(draft.id)}>Discard</Link>
            </>
          )}
        </li>
      ))}
    </ul>
  )
}
