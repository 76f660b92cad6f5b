import { describeInWords } from '../../recording/describe-in-words.ts'
import { ledTo, tracesOf, type Start, type Step } from '../../recording/format.ts'
import { isAction } from '../../recording/whole/actions.ts'
import { isAssertion } from '../../recording/whole/assertion.ts'

/** Where an action led: its address, or else the screen. */
function destinationOf(step: Step): string | undefined {
  if (!isAction(step) || (ledTo(step).length === 0 && !tracesOf(step).loads)) return undefined
  return typeof step.url === 'string' && step.url !== tracesOf(step).picture?.url ? step.url : undefined
}

/** The worst that came after a step or the start, and what is missing of it. */
export function Faults({ part }: { part: Step | Start | undefined }) {
  const { consoleErrors, failedRequests, gaps, picture } = tracesOf(part)
  const faults = { 'page error': part?.errors, 'failed request': failedRequests, 'console error': consoleErrors }
  const [label, texts] = Object.entries(faults).find(([, list]) => list?.length) ?? []
  return (
    <>
      {gaps?.[0] && (
        <span className="quiet" title={gaps.join('\n')}>
          not all recorded
        </span>
      )}
      {picture && picture.root === undefined && (
        <span className="quiet" title={picture.lacks?.join('\n')}>
          no picture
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

/** A step in a list, after its number. */
export function StepRow({ step }: { step: Step }) {
  const [words, destination] = [describeInWords(step), destinationOf(step)]
  return (
    <>
      <span className="grow" title={[words, step.note].filter(Boolean).join('\n')}>
        <span className={isAssertion(step) ? 'action assertion' : 'action'}>{words}</span>
        {destination && <span className="quiet"> → {destination}</span>}
        {step.note && <span className="step-note"> {step.note}</span>}
      </span>
      {step.note && isAssertion(step) && <span className="quiet">note</span>}
      <Faults part={step} />
      {step.status === 'blocked' && <span className="quiet">blocked</span>}
      {step.cause === 'app' && <span className="quiet">by the app</span>}
    </>
  )
}

/** The line above a list of steps that stands for the page's first load. */
export function StartRow({
  start,
  isSelected,
  onSelect,
}: {
  start: Start | undefined
  isSelected: boolean
  onSelect: () => void
}) {
  if (start?.url === undefined) return null
  return (
    <button type="button" className="start-row" aria-pressed={isSelected} onClick={onSelect}>
      <span className="grow">Open {start.url}</span>
      <Faults part={start} />
    </button>
  )
}
