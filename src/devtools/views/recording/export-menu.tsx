import { useState } from 'react'
import { isWhole, type Recording } from '../../../recording/format.ts'
import type { Strike } from '../../../recording/secrets/strike.ts'
import { EXPORTS, type Export } from '../../model/recordings/exports.ts'
import type { Panel } from '../../model/panel.ts'
import { Tool } from '../../parts/controls.tsx'
import { ExportReview } from './export-review.tsx'

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // Revoke the URL much later, because the browser may first ask where to save the file.
  setTimeout(() => URL.revokeObjectURL(href), 600_000)
}

async function saveAs({ fileName, write, beside }: Export, recording: Recording): Promise<void> {
  download(fileName, await write(recording))
  if (beside && isWhole(recording)) download(beside.fileName, await beside.write(recording))
}

/** Saves the open recording, or else the agent's recording, after the user has reviewed its contents. */
export function ExportMenu({ panel, hasSaveButton }: { panel: Panel; hasSaveButton?: boolean }) {
  const { recordings } = panel
  const [review, setReview] = useState<{ format: Export; recording: Recording }>()
  const save = async (format: Export) => setReview({ format, recording: await recordings.forExport() })
  function onSave(recording: Recording, strikes: Strike[]): void {
    const { format } = review!
    setReview(undefined)
    panel.attempt(async () => {
      await saveAs(format, recording)
      await recordings.exported(recording, strikes, !!format.isComplete)
    })
  }
  const menu = { popoverTarget: 'export-menu' }
  return (
    <>
      <Tool
        icon="export"
        label="Export the recording"
        id="export"
        disabled={!recordings.player && !panel.follower.agent}
        {...menu}
      />
      <div id="export-menu" className="menu" popover="auto">
        {EXPORTS.map((format) => (
          <button key={format.label} type="button" {...menu} onClick={() => panel.attempt(() => save(format))}>
            {format.label} <span className="quiet">{format.fileName.replace(/^[^.]*/, '')}</span>
          </button>
        ))}
      </div>
      {hasSaveButton && (
        <button type="button" className="button primary" onClick={() => panel.attempt(() => save(EXPORTS[0]!))}>
          Check and save
        </button>
      )}
      {review && <ExportReview recording={review.recording} onSave={onSave} onClose={() => setReview(undefined)} />}
    </>
  )
}
