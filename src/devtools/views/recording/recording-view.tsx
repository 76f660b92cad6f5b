import { useMemo } from 'react'
import { isWhole, type Recording } from '../../../recording/format.ts'
import { secretLabels } from '../../../recording/secrets/labels.ts'
import { planReplay } from '../../../recording/whole/replay-setup.ts'
import type { Panel } from '../../model/panel.ts'
import type { Player } from '../../model/recordings/player.ts'
import { Banner, Empty } from '../../parts/controls.tsx'
import { Icon } from '../../parts/icon.tsx'
import { RowList } from '../../parts/row-list.tsx'
import { counted } from '../../parts/wording.tsx'
import { StartRow, StepRow } from '../../viewer/step-row.tsx'
import { Summary } from '../../viewer/summary.tsx'
import { ReplayToolbar } from './replay-toolbar.tsx'

function Report({ player: { report, state, position, recording } }: { player: Player }) {
  const { length } = recording.steps
  if (state === 'paused')
    return (
      <Banner tone="info">
        Paused before step {position + 1} of {length}.
      </Banner>
    )
  if (state === 'playing')
    return (
      <Banner tone="info">
        Replaying step {Math.min(position + 1, length)} of {length}…
      </Banner>
    )
  if (!report || report.status === 'stopped') return null
  if ('message' in report)
    return <Banner tone={report.status === 'could-not-judge' ? 'warning' : 'error'}>{report.message}</Banner>
  if (report.skipped === length) return <Banner tone="error">Every step was skipped, so nothing was replayed.</Banner>
  if (report.skipped)
    return (
      <Banner tone="info">
        Replayed {length - report.skipped} of {counted(length, 'step')}, and skipped the rest.
      </Banner>
    )
  return (
    <Banner tone="good">
      Replayed {counted(length, 'step')}. The app walked the same way. {report.fixed?.join(' ')}
    </Banner>
  )
}

const MAX_SECRET_BOXES = 10

function Secrets({ player }: { player: Player }) {
  const { recording, secrets, network } = player
  const keys = useMemo(() => planReplay(recording, {}, network).missing, [recording, network])
  const labelOf = useMemo(() => secretLabels(recording), [recording])
  if (!keys.length) return null
  return (
    <div className="secrets">
      <span className="quiet">Redacted values, for the replay only:</span>
      {keys.slice(0, MAX_SECRET_BOXES).map((key) => (
        <label key={key}>
          {labelOf(key)}
          <input
            type="password"
            autoComplete="off"
            value={Object.hasOwn(secrets, key) ? secrets[key] : ''}
            onChange={({ target }) => player.giveSecret(key, target.value)}
          />
        </label>
      ))}
      {keys.length > MAX_SECRET_BOXES && <span className="quiet">For the rest, use navscope replay --secret.</span>}
    </div>
  )
}

function progressOf(player: Player | undefined, index: number): string {
  if (!player) return ''
  const { report, position, state, skipped } = player
  if (report && 'index' in report && report.index === index) return 'failed'
  if (skipped.has(index)) return 'skipped'
  return index < position ? 'done' : index === position && state !== 'idle' ? 'next' : ''
}

/** `index` is the index of the selected step, or -1 for the start. */
export function RecordingView({
  panel,
  recording,
  index: chosen,
}: {
  panel: Panel
  recording: Recording
  index: number | undefined
}) {
  const { recordings } = panel
  const { player } = recordings
  const { steps, start } = recording
  const toggleBreakpoint = (index: number) =>
    panel.attempt(async () => (await recordings.ensurePlayer()).toggle('breakpoints', index))
  const select = (step: number) => panel.choose({ step, life: undefined, change: undefined })
  const selected = chosen === -1 ? undefined : chosen
  const failed = player?.report && 'index' in player.report ? Math.max(player.report.index, 0) : undefined
  return (
    <>
      {!panel.host.review && <ReplayToolbar panel={panel} />}
      {/* Hide the summary after a replay, because a short panel needs the space for the report. */}
      {panel.showsApp && !player?.report && <Summary recording={recording} />}
      {player && <Report player={player} />}
      {player && panel.showsApp && <Secrets player={player} />}
      {!!start?.folded && (
        <Banner tone="warning">
          To bound its size, {counted(start.folded, 'older step')} were folded into where this recording starts.
        </Banner>
      )}
      {start?.errors?.[0] && <Banner tone="error">Before the first step: {start.errors[0]}</Banner>}
      {start?.gaps?.[0] && <Banner tone="warning">Not recorded at the start: {start.gaps.join(' ')}</Banner>}
      <StartRow start={start} isSelected={chosen === -1} onSelect={() => select(-1)} />
      {steps.length ? (
        <RowList
          label="Steps"
          count={steps.length}
          followsEnd={recordings.isFollowing}
          selected={selected}
          reveal={
            player && player.state !== 'idle' ? Math.min(player.position, steps.length - 1) : (selected ?? failed)
          }
          onSelect={select}
          onKeyDown={({ key }) => key === 'b' && selected !== undefined && toggleBreakpoint(selected)}
          rowClass={(index) => `step ${progressOf(player, index)}`}
        >
          {(index) => {
            const step = steps[index]!
            const progress = progressOf(player, index)
            return (
              <>
                {!panel.showsApp ? (
                  <span className="number">{index + 1}</span>
                ) : (
                  <>
                    <span
                      className={`gutter ${player?.breakpoints.has(index) ? 'breakpoint' : ''}`}
                      title="Set or remove a breakpoint (B)"
                      onClick={(event) => {
                        event.stopPropagation()
                        toggleBreakpoint(index)
                      }}
                    >
                      {index + 1}
                    </span>
                    <span className="mark">
                      {progress === 'done' && <Icon name="check" />}
                      {progress === 'next' && <Icon name="play" />}
                      {progress === 'failed' && <Icon name="error" />}
                    </span>
                  </>
                )}
                <StepRow step={step} />
              </>
            )
          }}
        </RowList>
      ) : (
        <Empty title="No steps yet">
          <p>
            Use the app, and each {isWhole(recording) ? 'action' : 'command'} becomes a step. Or import a recording to
            replay it.
          </p>
        </Empty>
      )}
    </>
  )
}
