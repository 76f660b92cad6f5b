import type { Panel } from '../../model/panel.ts'
import { counted } from '../../parts/wording.tsx'
import { ExportMenu } from './export-menu.tsx'

/** The top of the tab in which a tester reads a recording that they made with the toolbar button. */
export function ReviewToolbar({ panel }: { panel: Panel }) {
  const { player, unsaved } = panel.recordings
  const isSaved = !unsaved.drafts.some(({ id }) => id === player?.id) && panel.recordings.hasSaved
  return (
    <header className="toolbar wrapping review-toolbar">
      <span className="grow" role="status">
        {!player ? (
          !panel.choices.problem && 'Reading your recording…'
        ) : (
          <>
            <b>Your recording of {counted(player.recording.steps.length, 'step')}</b>{' '}
            <span className="quiet">
              {isSaved
                ? 'It is saved. Attach the file to your report.'
                : 'Click a step to see it, and to add a note. Then save it.'}
            </span>
          </>
        )}
      </span>
      {player && <ExportMenu panel={panel} hasSaveButton />}
    </header>
  )
}
