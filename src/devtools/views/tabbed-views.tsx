import type { CSSProperties, KeyboardEvent } from 'react'
import type { Recording } from '../../recording/format.ts'
import { VIEWS } from '../model/choices.ts'
import type { Panel } from '../model/panel.ts'
import { ColumnDivider } from '../parts/column-divider.tsx'
import { ChangeDetails } from './change-details.tsx'
import { LeaksView } from './leaks-view.tsx'
import { LifetimesView } from './lifetimes-view.tsx'
import { NodeDetails } from './node-details.tsx'
import { RecordingView } from './recording/recording-view.tsx'
import { StacksView } from './stacks-view.tsx'
import { StepDetails } from './recording/step-details.tsx'
import { TimelineView } from './timeline-view.tsx'
import { WarningsView } from './warnings-view.tsx'

/** The views beside the graph, and the details of what is selected. */
export function TabbedViews({ panel, recording }: { panel: Panel; recording: Recording }) {
  const { follower, leaks, choices } = panel
  const { view } = choices
  const step = view === 'Recording' && (choices.step ?? Infinity) < recording.steps.length ? choices.step : undefined
  const counts: Partial<Record<typeof view, number>> = {
    Leaks: leaks.verdictOn(follower.page)?.leaks.length,
    Warnings: follower.timeline.warnings.all.length,
  }

  function onKeyDown({ key, currentTarget }: KeyboardEvent): void {
    const move = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0
    if (!move) return
    const next = (VIEWS.indexOf(view) + move + VIEWS.length) % VIEWS.length
    panel.choose({ view: VIEWS[next]! })
    currentTarget.querySelectorAll('button')[next]!.focus()
  }

  const details = choices.life ? (
    <NodeDetails panel={panel} life={choices.life} />
  ) : step !== undefined ? (
    <StepDetails panel={panel} recording={recording} index={step} />
  ) : (
    choices.change && view === 'Timeline' && <ChangeDetails panel={panel} change={choices.change} />
  )
  const widths = Object.entries(choices.shares).map(([column, share]) => [`--${column}`, `${share}%`])

  return (
    <div className="tabbed" style={Object.fromEntries(widths) as CSSProperties}>
      <div className="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {VIEWS.map((one) => (
          <button
            key={one}
            type="button"
            role="tab"
            aria-selected={one === view}
            tabIndex={one === view ? 0 : -1}
            onClick={() => panel.choose({ view: one })}
          >
            {one}
            {!!counts[one] && <span className={`count ${one.toLowerCase()}`}>{counts[one]}</span>}
          </button>
        ))}
      </div>
      <div className="with-details">
        <div className="view" role="tabpanel" aria-label={view}>
          {view === 'Timeline' && <TimelineView panel={panel} />}
          {view === 'Stacks' && <StacksView panel={panel} />}
          {view === 'Lifetimes' && <LifetimesView panel={panel} />}
          {view === 'Leaks' && <LeaksView panel={panel} />}
          {view === 'Recording' && <RecordingView panel={panel} recording={recording} index={step} />}
          {view === 'Warnings' && <WarningsView panel={panel} />}
        </div>
        {details && <ColumnDivider panel={panel} column="view" />}
        {details}
      </div>
    </div>
  )
}
