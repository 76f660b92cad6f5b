import { EXPORTS, type Export } from '../model/exports.ts'
import type { Panel } from '../model/panel.ts'
import { Tool } from '../parts/controls.tsx'

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // The browser may ask where to save it first.
  setTimeout(() => URL.revokeObjectURL(href), 600_000)
}

/** Saves the open recording, or else what the agent has recorded. */
export function ExportMenu({ panel }: { panel: Panel }) {
  async function save({ fileName, write }: Export): Promise<void> {
    download(fileName, write(panel.player?.recording ?? (await panel.call('getRecording', {}))))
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
    </>
  )
}
