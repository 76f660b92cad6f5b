import { useState } from 'react'
import type { Recording } from '../../recording/format.ts'
import { EXPORTS, type Export } from '../model/exports.ts'
import type { Panel } from '../model/panel.ts'
import { Tool } from '../parts/controls.tsx'
import { ExportReview } from './export-review.tsx'

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // The browser may ask where to save it first.
  setTimeout(() => URL.revokeObjectURL(href), 600_000)
}

function saveAs({ fileName, write, beside }: Export, recording: Recording): void {
  download(fileName, write(recording))
  if (beside && recording.version === 2) download(beside.fileName, beside.write(recording))
}

/** Saves the open recording, or else what the agent has recorded. A whole one is shown to its user first. */
export function ExportMenu({ panel }: { panel: Panel }) {
  const [review, setReview] = useState<{ format: Export; recording: Recording }>()
  async function save(format: Export): Promise<void> {
    const recording = panel.player?.recording ?? (await panel.recorded(true))
    if (recording.version === 1) saveAs(format, recording)
    else setReview({ format, recording })
  }
  function onChange(recording: Recording, isFinal: boolean): void {
    const { format } = review!
    // What was struck out must stay out of the next export too.
    if (recording !== review!.recording) panel.attempt(async () => (await panel.ensurePlayer()).change({ recording }))
    if (isFinal) panel.attempt(() => saveAs(format, recording))
    setReview(isFinal ? undefined : { format, recording })
  }
  const menu = { popoverTarget: 'export-menu' }
  return (
    <>
      <Tool
        icon="export"
        label="Export the recording"
        id="export"
        disabled={!panel.player && !panel.follower.agent}
        {...menu}
      />
      <div id="export-menu" className="menu" popover="auto">
        {EXPORTS.map((format) => (
          <button key={format.label} type="button" {...menu} onClick={() => panel.attempt(() => save(format))}>
            {format.label} <span className="quiet">{format.fileName.replace(/^[^.]*/, '')}</span>
          </button>
        ))}
      </div>
      {review && <ExportReview recording={review.recording} onChange={onChange} onClose={() => setReview(undefined)} />}
    </>
  )
}
