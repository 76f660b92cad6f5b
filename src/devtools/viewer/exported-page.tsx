// The script of the page that `export --as html` writes. scripts/build-viewer.js bundles it.
import { useState } from 'react'
import { createRoot } from 'react-dom/client'
import { parseJson } from '../../core/values/values.ts'
import { DIVERGENCE_ELEMENT, RECORDING_ELEMENT } from '../../recording/exports/html-ids.ts'
import type { Recording } from '../../recording/format.ts'
import type { Divergence } from '../../recording/pictures/divergence.ts'
import { Banner, Empty } from '../parts/controls.tsx'
import { DetailsPane, Fact } from '../parts/details-pane.tsx'
import { RowList } from '../parts/row-list.tsx'
import { counted } from '../parts/wording.tsx'
import '../styles/theme.css'
import '../styles/frame.css'
import '../styles/views.css'
import '../styles/viewer.css'
import { mostTellingStep, PicturePane } from './picture-pane.tsx'
import { StepFacts, titleOfStep } from './step-facts.tsx'
import { StartRow, StepRow } from './step-row.tsx'
import { Summary } from './summary.tsx'
import { ViewerLayout } from './viewer-layout.tsx'

function ExportedPage({ recording, divergence }: { recording: Recording; divergence: Divergence | undefined }) {
  const { start, steps } = recording
  const [index, select] = useState(divergence?.index ?? mostTellingStep(recording))
  const list = (
    <>
      <StartRow start={start} isSelected={index < 0} onSelect={() => select(-1)} />
      <RowList
        label="Steps"
        count={steps.length}
        rowHeight={24}
        selected={index < 0 ? undefined : index}
        onSelect={select}
        rowClass={() => 'step'}
      >
        {(at) => (
          <>
            <span className="number">{at + 1}</span>
            <StepRow step={steps[at]!} />
          </>
        )}
      </RowList>
    </>
  )
  const details = (
    <DetailsPane title={titleOfStep(recording, index)}>
      <dl>
        <Fact name="Note">{steps[index]?.note}</Fact>
        <StepFacts recording={recording} index={index} />
      </dl>
    </DetailsPane>
  )
  return (
    <div className="frame">
      <header className="toolbar wrapping">
        <h1 className="grow">
          {document.title} <span className="quiet">{counted(steps.length, 'step')}</span>
        </h1>
        <span className="quiet">
          Replay it in the Navscope panel, or with <code>navscope replay</code>
        </span>
      </header>
      <Summary recording={recording} />
      {divergence && <Banner tone="error">{divergence.message}</Banner>}
      <ViewerLayout
        steps={list}
        picture={<PicturePane recording={recording} index={index} divergence={divergence} />}
        details={details}
      />
    </div>
  )
}

const dataIn = (id: string) => parseJson(document.getElementById(id)?.textContent ?? undefined)
const recording = dataIn(RECORDING_ELEMENT) as Recording | undefined

createRoot(document.getElementById('viewer') ?? document.body).render(
  recording ? (
    <ExportedPage recording={recording} divergence={dataIn(DIVERGENCE_ELEMENT) as Divergence | undefined} />
  ) : (
    <Empty title="This page has lost its recording">
      <p>It may have been changed on its way. Ask for the file again, perhaps in a zip.</p>
    </Empty>
  ),
)
