import { useMemo } from 'react'
import { describeStep } from '../../recording/describe.ts'
import { isWhole, commandIn, ledTo, tracesOf, type Recording, type Step } from '../../recording/format.ts'
import { isAction } from '../../recording/whole/actions.ts'
import { planReplay } from '../../recording/whole/staging.ts'
import type { Panel } from '../model/panel.ts'
import type { Player } from '../model/player.ts'
import { CommandText } from '../parts/command-text.tsx'
import { Banner, Empty } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'
import { RowList } from '../parts/row-list.tsx'
import { counted } from '../parts/wording.tsx'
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
  return <Banner tone="good">Replayed {counted(length, 'step')}. The app walked the same way.</Banner>
}

const MAX_SECRET_BOXES = 10

function Secrets({ player }: { player: Player }) {
  const { recording, secrets, network } = player
  const keys = useMemo(() => planReplay(recording, {}, network).missing, [recording, network])
  if (!keys.length) return null
  return (
    <div className="secrets">
      <span className="quiet">Redacted values, for the replay only:</span>
      {keys.slice(0, MAX_SECRET_BOXES).map((key) => (
        <input
          key={key}
          type="password"
          autoComplete="off"
          aria-label={key}
          placeholder={key}
          value={Object.hasOwn(secrets, key) ? secrets[key] : ''}
          onChange={({ target }) => player.giveSecret(key, target.value)}
        />
      ))}
      {keys.length > MAX_SECRET_BOXES && <span className="quiet">For the rest, use navscope replay --secret.</span>}
    </div>
  )
}

function StepText({ step }: { step: Step }) {
  const command = ledTo(step).at(-1)
  return (
    <>
      {isAction(step) ? (
        <span className="action">{describeStep(step)}</span>
      ) : (
        <CommandText command={commandIn(step)} />
      )}
      {command && <span className="quiet"> → {describeStep(command)}</span>}
    </>
  )
}

/** The worst that came after a step. */
function StepFault({ step }: { step: Step }) {
  const { consoleErrors, failedRequests, gaps } = tracesOf(step)
  const faults = { 'page error': step.errors, 'failed request': failedRequests, 'console error': consoleErrors }
  const [label, texts] = Object.entries(faults).find(([, list]) => list?.length) ?? []
  return (
    <>
      {gaps?.[0] && (
        <span className="quiet" title={gaps.join('\n')}>
          not all recorded
        </span>
      )}
      {texts && (
        <span className="outcome" title={texts[0]}>
          {label}
        </span>
      )}
    </>
  )
}

function progressOf(player: Player | undefined, index: number): string {
  if (!player) return ''
  const { report, position, state, skipped } = player
  if (report && 'index' in report && report.index === index) return 'failed'
  if (skipped.has(index)) return 'skipped'
  return index < position ? 'done' : index === position && state !== 'idle' ? 'next' : ''
}

export function RecordingView({ panel, recording }: { panel: Panel; recording: Recording }) {
  const { recordings, choices } = panel
  const { player } = recordings
  const { steps, start } = recording
  const toggleBreakpoint = (index: number) =>
    panel.attempt(async () => (await recordings.ensurePlayer()).toggle('breakpoints', index))
  const failed = player?.report && 'index' in player.report ? Math.max(player.report.index, 0) : undefined
  return (
    <>
      <ReplayToolbar panel={panel} />
      {player && <Report player={player} />}
      {player && panel.follower.page && <Secrets player={player} />}
      {!!start?.folded && (
        <Banner tone="warning">
          To bound its size, {counted(start.folded, 'older step')} were folded into where this recording starts.
        </Banner>
      )}
      {start?.errors?.[0] && <Banner tone="error">Before the first step: {start.errors[0]}</Banner>}
      {start?.gaps?.[0] && <Banner tone="warning">Not recorded at the start: {start.gaps.join(' ')}</Banner>}
      {steps.length ? (
        <RowList
          label="Steps"
          count={steps.length}
          followsEnd={recordings.isFollowing}
          selected={choices.step}
          reveal={
            player && player.state !== 'idle' ? Math.min(player.position, steps.length - 1) : (choices.step ?? failed)
          }
          onSelect={(step) => panel.choose({ step, life: undefined, change: undefined })}
          onKeyDown={({ key }) => key === 'b' && choices.step !== undefined && toggleBreakpoint(choices.step)}
          rowClass={(index) => `step ${progressOf(player, index)}`}
        >
          {(index) => {
            const step = steps[index]!
            const progress = progressOf(player, index)
            return (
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
                <span className="grow">
                  <StepText step={step} />
                  {step.note && <span className="step-note"> {step.note}</span>}
                </span>
                <StepFault step={step} />
                {step.status === 'blocked' && <span className="quiet">blocked</span>}
                {!isAction(step) && <span className="cause">{step.cause}</span>}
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
