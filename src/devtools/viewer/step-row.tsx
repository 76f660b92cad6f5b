import { describeInWords } from '../../recording/describe-in-words.ts'
import { ledTo, tracesOf, type Start, type Step } from '../../recording/format.ts'
import { isAction } from '../../recording/whole/actions.ts'
import { isAssertion } from '../../recording/whole/assertion.ts'

/** Returns the address that an action navigated to, or undefined if the address did not change. */
function destinationOf(step: Step): string | undefined {
  if (!isAction(step) || (ledTo(step).length === 0 && !tracesOf(step).loads)) return undefined
  return typeof step.url === 'string' && step.url !== tracesOf(step).picture?.url ? step.url : undefined
}

/** Shows the most serious kind of error after a step or the start, and whether it has gaps or lacks its picture. */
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

/** The content of a step's row, which follows the step's number. */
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

/** The row above a list of steps that represents the page's first load. */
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
