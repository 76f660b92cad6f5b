import { isWhole } from '../../../recording/format.ts'
import type { Network } from '../../../recording/whole/replay-setup.ts'
import type { Panel } from '../../model/panel.ts'
import type { Player } from '../../model/recordings/player.ts'
import { Tool } from '../../parts/controls.tsx'
import { counted } from '../../parts/wording.tsx'

const SPEEDS = [0.5, 1, 2, 4, Infinity]

function RecorderControls({ panel }: { panel: Panel }) {
  const { agent, status } = panel.follower
  const { isOn, steps = 0 } = status?.whole ?? status?.recorder ?? {}
  const { recordings } = panel
  const tell = (action: 'startAfresh' | 'stop') => () => {
    panel.choose({ step: undefined })
    panel.attempt(() => recordings[action]())
  }
  return (
    <>
      <Tool
        icon="record"
        label={isOn ? 'Stop recording' : 'Start recording'}
        aria-pressed={isOn}
        disabled={!agent}
        onClick={tell(isOn ? 'stop' : 'startAfresh')}
      />
      <Tool icon="clear" label="Start afresh from this screen" disabled={!agent} onClick={tell('startAfresh')} />
      <Tool
        icon="record"
        label="Record everything"
        title="Reloads the page, and records your clicks and typing, its storage and the server's answers too"
        isLabelled
        disabled={!agent || status?.whole?.isOn}
        onClick={() => panel.attempt(() => recordings.recordEverything())}
      />
      <span className="quiet grow">
        {isOn ? 'Recording' : 'Stopped'}: {counted(steps, 'step')}
      </span>
    </>
  )
}

export function ReplayToolbar({ panel }: { panel: Panel }) {
  const { recordings, follower } = panel
  const { player } = recordings
  const opened = recordings.isFollowing ? undefined : player
  const state = player?.state ?? 'idle'
  const cannotRun =
    !follower.agent || !(opened?.recording.steps.length ?? (follower.status?.whole ?? follower.status?.recorder)?.steps)
  const control = (act: (player: Player) => unknown) => () =>
    panel.attempt(async () => act(await recordings.ensurePlayer()))
  return (
    <div className="toolbar wrapping">
      {follower.page && (
        <>
          {state === 'playing' ? (
            <Tool icon="pause" label="Pause" isLabelled onClick={() => player!.pause()} />
          ) : (
            <Tool
              icon="play"
              label={state === 'paused' ? 'Resume' : 'Replay'}
              isLabelled
              disabled={cannotRun}
              onClick={control((one) => one.play())}
            />
          )}
          <Tool
            icon="step"
            label="Run one step"
            disabled={cannotRun || state === 'playing'}
            onClick={control((one) => one.step())}
          />
          <Tool
            icon="stop"
            label="Stop the replay"
            disabled={state === 'idle'}
            onClick={control((one) => one.stop())}
          />
          <select
            aria-label="Speed"
            value={recordings.speed}
            onChange={({ target }) => recordings.setSpeed(Number(target.value))}
          >
            {SPEEDS.map((speed) => (
              <option key={speed} value={speed}>
                {speed === Infinity ? 'Fastest' : `${speed}×`}
              </option>
            ))}
          </select>
          {player && isWhole(player.recording) && (
            <select
              aria-label="Answers"
              value={player.network}
              disabled={state !== 'idle'}
              onChange={({ target }) => player.change({ network: target.value as Network })}
            >
              <option value="recorded">Recorded answers</option>
              <option value="live">Live server</option>
            </select>
          )}
          <hr />
        </>
      )}
      {opened ? (
        <>
          <span className="grow" title={opened.name}>
            {opened.name} <span className="quiet">{counted(opened.recording.steps.length, 'step')}</span>
          </span>
          <Tool icon="close" label="Close this recording" onClick={() => panel.attempt(() => recordings.close())} />
        </>
      ) : (
        <RecorderControls panel={panel} />
      )}
    </div>
  )
}
