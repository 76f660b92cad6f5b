import { useState } from 'react'
import type { Recording } from '../../recording/format.ts'
import { pictureAfter, pictureBefore } from '../../recording/pictures/step-pictures.ts'
import type { Panel } from '../model/panel.ts'
import { Link } from '../parts/controls.tsx'
import { Splitter } from '../parts/splitter.tsx'
import { mostTellingStep, PicturePane } from '../viewer/picture-pane.tsx'
import { Summary } from '../viewer/summary.tsx'
import { ViewerLayout } from '../viewer/viewer-layout.tsx'
import { CommandPrompt } from './command-prompt.tsx'
import { GraphView } from './graph-view.tsx'
import { RecordingView } from './recording/recording-view.tsx'
import { StepDetails } from './recording/step-details.tsx'
import { TabbedViews } from './tabbed-views.tsx'
import { useRecording } from './recording/use-recording.ts'

interface StepProps {
  panel: Panel
  recording: Recording
  index: number | undefined
}

/** The picture of the selected step. Where there is none, and when the user asks for it, the graph. */
function PictureOrGraph({ panel, recording, index }: StepProps) {
  const [graphFor, setGraphFor] = useState<number>()
  const { player } = panel.recordings
  const hasPicture = index !== undefined && (pictureBefore(recording, index) ?? pictureAfter(recording, index))
  if (!hasPicture || graphFor === index) return <GraphView panel={panel} />
  return (
    <PicturePane
      key={`${player?.id} ${panel.recordings.strikeCount}`}
      recording={recording}
      index={index}
      divergence={player?.divergence}
    >
      {!panel.host.review && <Link onClick={() => setGraphFor(index)}>Graph</Link>}
    </PicturePane>
  )
}

/** The app's graph and views. With no app, it is the open recording as an exported page shows it. */
export function Workspace({ panel }: { panel: Panel }) {
  const { follower, choices, showsApp } = panel
  const isOnRecording = !showsApp || choices.view === 'Recording'
  const recording = useRecording(panel, isOnRecording)
  if (showsApp)
    return (
      <Splitter
        first={
          <PictureOrGraph
            panel={panel}
            recording={recording}
            index={isOnRecording && !choices.life ? choices.step : undefined}
          />
        }
        second={
          <>
            <TabbedViews panel={panel} recording={recording} />
            {follower.agent && <CommandPrompt panel={panel} agent={follower.agent} />}
          </>
        }
      />
    )
  const index = choices.step ?? mostTellingStep(recording)
  return (
    <>
      <Summary recording={recording} />
      <ViewerLayout
        steps={<RecordingView panel={panel} recording={recording} index={index} />}
        picture={<PictureOrGraph panel={panel} recording={recording} index={index} />}
        details={<StepDetails panel={panel} recording={recording} index={index} />}
      />
    </>
  )
}
