import type { Paint } from '../automation/leaks/report/describe-leak.ts'
import { plain } from '../automation/plain-text.ts'
import { describeStep, withoutStack } from '../recording/describe.ts'
import { ledTo, tracesOf, type Recording, type Start, type Step } from '../recording/format.ts'

/** A recording's steps for the terminal. Each step has a line, with its note, its commands and its errors below. */
export function stepLines({ start, steps }: Recording, paint: Paint): string[] {
  const width = `${steps.length}`.length
  const under = (label: string, style: 'red' | 'cyan' | 'yellow' | 'dim', text: string) =>
    `${' '.repeat(width + 2)}${paint(style, label)} ${plain(text)}`
  function faultLines(part: Step | Start | undefined): string[] {
    const { consoleErrors = [], failedRequests = [], gaps = [], picture } = tracesOf(part)
    return [
      ...(part?.errors ?? []).map((error) => under('page error:', 'red', error)),
      ...consoleErrors.map((error) => under('console error:', 'yellow', withoutStack(error))),
      ...failedRequests.map((request) => under('failed request:', 'yellow', request)),
      ...gaps.map((gap) => under('not recorded:', 'yellow', gap)),
      ...(picture?.root === undefined ? (picture?.lacks ?? []) : []).map((reason) =>
        under('no picture:', 'dim', reason),
      ),
    ]
  }
  const lines = steps.flatMap((step, index) => {
    const { cause, status, expect, note } = step
    const remarks = [cause === 'app' && 'by the app', status === 'blocked' && status].filter(Boolean).join(', ')
    const outcome = [
      remarks && `(${remarks})`,
      expect !== undefined && (!step.target || expect !== steps[index - 1]?.expect) && `→ ${plain(expect)}`,
    ]
      .filter(Boolean)
      .join(' ')
    const command = `${`${index + 1}`.padStart(width)}. ${plain(describeStep(step))}`
    return [
      outcome ? `${command}  ${paint('dim', outcome)}` : command,
      ...(note ? [under('note:', 'cyan', note)] : []),
      ...ledTo(step).map((command) => under('↳', 'dim', describeStep(command))),
      ...faultLines(step),
    ]
  })
  return [...faultLines(start), ...lines]
}
