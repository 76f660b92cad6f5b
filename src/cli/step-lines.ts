import type { Paint } from '../automation/leaks/describe-leak.ts'
import { plain } from '../automation/plain-text.ts'
import { describeCommand } from '../recording/describe.ts'
import { commandIn, type Recording } from '../recording/format.ts'

/** A recording's steps for the terminal: a line for each, with its note and page errors under it. */
export function stepLines({ start, steps }: Recording, paint: Paint): string[] {
  const width = `${steps.length}`.length
  const under = (label: string, style: 'red' | 'cyan', text: string) =>
    `${' '.repeat(width + 2)}${paint(style, label)} ${plain(text)}`
  const errorLines = (errors: string[] = []) => errors.map((error) => under('page error:', 'red', error))
  const lines = steps.flatMap((step, index) => {
    const { cause, status, expect, note, errors } = step
    const remarks = [cause === 'app' && 'by the app', status === 'blocked' && status].filter(Boolean).join(', ')
    const outcome = [remarks && `(${remarks})`, expect !== undefined && `→ ${plain(expect)}`].filter(Boolean).join(' ')
    const command = `${`${index + 1}`.padStart(width)}. ${plain(describeCommand(commandIn(step)))}`
    return [
      outcome ? `${command}  ${paint('dim', outcome)}` : command,
      ...(note ? [under('note:', 'cyan', note)] : []),
      ...errorLines(errors),
    ]
  })
  return [...errorLines(start?.errors), ...lines]
}
