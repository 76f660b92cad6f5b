import { describeStep } from '../../recording/describe.ts'
import { commandIn, ledTo, tracesOf, type Step } from '../../recording/format.ts'
import { editedStep } from '../model/edited-step.ts'
import type { Panel } from '../model/panel.ts'
import type { Player } from '../model/player.ts'
import { DetailsPane, Fact } from '../parts/details-pane.tsx'
import { duration } from '../parts/wording.tsx'

export function StepDetails({ panel, step, index }: { panel: Panel; step: Step; index: number }) {
  const { recordings, follower } = panel
  const { player } = recordings
  const control = (act: (player: Player) => unknown) => panel.attempt(async () => act(await recordings.ensurePlayer()))
  const { consoleErrors, failedRequests, gaps } = tracesOf(step)
  const json = JSON.stringify(commandIn(step), undefined, 1)

  function saveNote(note: string): void {
    if (note !== (step.note ?? '')) panel.attempt(() => recordings.note(index, step, note))
  }

  return (
    <DetailsPane title={`Step ${index + 1}: ${describeStep(step)}`} onClose={() => panel.choose({ step: undefined })}>
      {follower.page && (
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
                checked={!!player?.[which].has(index)}
                onChange={() => control((one) => one.toggle(which, index))}
              />
              {which === 'skipped' ? 'Skip' : 'Break'}
            </label>
          ))}
        </div>
      )}
      <dl key={`${index} ${json}`}>
        <Fact name="Note">
          <input
            key={step.note}
            aria-label="Note"
            placeholder="What you saw"
            defaultValue={step.note}
            onBlur={({ target }) => saveNote(target.value)}
            onKeyDown={({ key, currentTarget }) => key === 'Enter' && saveNote(currentTarget.value)}
          />
        </Fact>
        <Fact name="Errors">{step.errors?.join('\n')}</Fact>
        <Fact name="Console">{consoleErrors?.join('\n')}</Fact>
        <Fact name="Failed">{failedRequests?.join('\n')}</Fact>
        <Fact name="Not recorded">{gaps?.join('\n')}</Fact>
        <Fact name="Caused">{ledTo(step).map(describeStep).join('\n')}</Fact>
        <Fact name="Issued at">{step.at}</Fact>
        <Fact name="Leads to">{step.expect}</Fact>
        <Fact name="Time">{step.time !== undefined && duration(step.time)}</Fact>
        <Fact name="Command">
          <form
            onSubmit={(event) => {
              event.preventDefault()
              const text = new FormData(event.currentTarget).get('command') as string
              panel.attempt(() => recordings.edit(index, editedStep(step, text)))
            }}
          >
            <textarea name="command" aria-label="Command" spellCheck={false} defaultValue={json} />
            <button className="button">Save</button>
          </form>
        </Fact>
      </dl>
    </DetailsPane>
  )
}
