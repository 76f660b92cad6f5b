import { useCallback, useEffect, useRef } from 'react'
import { commandIn, type Recording, type Step } from '../../../recording/format.ts'
import { editedStep } from '../../model/recordings/edited-step.ts'
import type { Panel } from '../../model/panel.ts'
import type { Player } from '../../model/recordings/player.ts'
import { DetailsPane, Fact } from '../../parts/details-pane.tsx'
import { StepFacts, titleOfStep } from '../../viewer/step-facts.tsx'

interface StepProps {
  panel: Panel
  step: Step
  index: number
}

function ReplayControls({ panel, index }: Omit<StepProps, 'step'>) {
  const { recordings, follower } = panel
  const control = (act: (player: Player) => unknown) => panel.attempt(async () => act(await recordings.ensurePlayer()))
  return (
    <div className="actions">
      <button
        type="button"
        className="button"
        disabled={!follower.agent}
        onClick={() => control((one) => one.goTo(index))}
      >
        Put the app here
      </button>
      {(['breakpoints', 'skipped'] as const).map((which) => (
        <label key={which} className="check">
          <input
            type="checkbox"
            checked={!!recordings.player?.[which].has(index)}
            onChange={() => control((one) => one.toggle(which, index))}
          />
          {which === 'skipped' ? 'Skip' : 'Break'}
        </label>
      ))}
    </div>
  )
}

/** The note is saved however the user leaves the field, even when Esc closes the details pane. */
function NoteField({ panel, step, index }: StepProps) {
  const unsaved = useRef<() => unknown>(undefined)
  const save = useCallback(() => {
    if (unsaved.current) panel.attempt(unsaved.current)
    unsaved.current = undefined
  }, [panel])
  useEffect(() => save, [save])
  return (
    <textarea
      className="note-field"
      aria-label="Note"
      placeholder="What you saw, and what you expected"
      defaultValue={step.note}
      onInput={({ currentTarget: { value } }) => {
        unsaved.current = () => panel.recordings.note(index, step, value.trim())
      }}
      onBlur={save}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return
        event.preventDefault()
        save()
      }}
    />
  )
}

function CommandEditor({ panel, step, index }: StepProps) {
  const json = JSON.stringify(commandIn(step), undefined, 1)
  return (
    <form
      key={json}
      onSubmit={(event) => {
        event.preventDefault()
        const text = new FormData(event.currentTarget).get('command') as string
        panel.attempt(() => panel.recordings.edit(index, editedStep(step, text)))
      }}
    >
      <textarea name="command" aria-label="Command" spellCheck={false} defaultValue={json} />
      <button className="button">Save</button>
    </form>
  )
}

/** Shows the details of a step, or of the start if `index` is -1. */
export function StepDetails({ panel, recording, index }: { panel: Panel; recording: Recording; index: number }) {
  const step = recording.steps[index]
  const onClose = panel.showsApp ? () => panel.choose({ step: undefined }) : undefined
  return (
    <DetailsPane title={titleOfStep(recording, index)} onClose={onClose}>
      {step && panel.showsApp && <ReplayControls panel={panel} index={index} />}
      <dl key={index}>
        <Fact name="Note">{step && <NoteField key={step.note} panel={panel} step={step} index={index} />}</Fact>
        <StepFacts recording={recording} index={index} />
        <Fact name="Issued at">{step?.at}</Fact>
        <Fact name="Command">
          {step && !panel.host.review && <CommandEditor panel={panel} step={step} index={index} />}
        </Fact>
      </dl>
    </DetailsPane>
  )
}
