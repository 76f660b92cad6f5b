import { describeInWords } from '../../recording/describe-in-words.ts'
import { ledTo, tracesOf, type Recording } from '../../recording/format.ts'
import { isAssertion } from '../../recording/whole/assertion.ts'
import { Fact } from '../parts/details-pane.tsx'
import { duration, Prose } from '../parts/wording.tsx'
import { AnswerDetails } from './answer-details.tsx'

const MAX_REQUESTS = 200

export const titleOfStep = ({ start, steps }: Recording, index: number) =>
  steps[index] ? `Step ${index + 1}: ${describeInWords(steps[index])}` : `Start: Open ${start?.url ?? 'the app'}`

/** Returns the requests made between a step and the next step. Requests with no time belong to the start. */
function answersOf({ steps, answers = [] }: Recording, index: number) {
  const from = index < 0 ? -Infinity : (steps[index]!.time ?? Infinity)
  const to = steps[index + 1]?.time ?? Infinity
  return answers.filter(({ time = -Infinity }) => time >= from && time < to)
}

/** The `dl` terms that describe what happened at a step. The index -1 means the start. */
export function StepFacts({ recording, index }: { recording: Recording; index: number }) {
  const step = recording.steps[index]
  const part = step ?? recording.start
  const { consoleErrors, failedRequests, gaps, chains } = tracesOf(part)
  const answers = answersOf(recording, index)
  const assertion = step && isAssertion(step) ? step : undefined
  return (
    <>
      <Fact name="It shows">{assertion && <span className="failure">{assertion.wrong || 'Nothing'}</span>}</Fact>
      <Fact name="It should show">{assertion?.right === '' ? 'Nothing' : assertion?.right}</Fact>
      <Fact name="Errors">{part?.errors && <span className="failure">{part.errors.join('\n')}</span>}</Fact>
      <Fact name="Console">{consoleErrors?.join('\n')}</Fact>
      <Fact name="Failed">{failedRequests?.join('\n')}</Fact>
      <Fact name="Not recorded">{gaps?.join('\n')}</Fact>
      <Fact name="Navigation">
        {chains ? (
          <Prose text={chains.join('\n')} />
        ) : (
          ledTo(part)
            .map((command) => describeInWords(command))
            .join('\n')
        )}
      </Fact>
      <Fact name="Requests">
        {answers.length > 0 && (
          <>
            {answers.slice(0, MAX_REQUESTS).map((answer, at) => (
              <AnswerDetails key={`${index} ${at}`} answer={answer} />
            ))}
            {answers.length > MAX_REQUESTS && `And ${answers.length - MAX_REQUESTS} more, which navscope print lists.`}
          </>
        )}
      </Fact>
      <Fact name="Screen">{step?.expect}</Fact>
      <Fact name="Time">{step?.time !== undefined && duration(step.time)}</Fact>
    </>
  )
}
