import { styleText } from 'node:util'
import type { Paint } from '../automation/leaks/report/describe-leak.ts'
import type { Leak } from '../leaks/judge/verdict.ts'
import { plain } from '../automation/plain-text.ts'
import type { Secrets } from '../recording/secrets/placeholders.ts'
import { Redactor } from '../recording/secrets/redactor.ts'

// Results go to standard output, and all else to standard error. Pass text from a page or a file through `plain`.

/** Colours for a stream: only on a terminal, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function paintFor(stream: { isTTY?: boolean }, env = process.env): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = env
  const isOn = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : !!stream.isTTY && TERM !== 'dumb')
  return (style, text) => (isOn ? styleText(style, text, { validateStream: false }) : text)
}

const redactor = new Redactor()

/** Has these secrets taken out of all messages, besides those that a rule gives away. */
export function hideInOutput(secrets: Secrets): void {
  for (const [key, value] of Object.entries(secrets)) if (value) redactor.known.learn({ key, value, origin: 'given' })
}

/** For a log or a report. The text may quote a script's error or a page's memory, which no agent has redacted. */
export const redacted = (text: string) => redactor.text(text)

/** The way to a leak has the names of properties, which may be an app's data. */
export function redactedLeak<One extends Leak>(leak: One): One {
  const path = leak.path.map((step) => ({ ...step, text: redacted(step.text) }))
  return { ...leak, path, summary: redacted(leak.summary) }
}

const CLEAR_LINE = '\r\u001b[2K'
let showsProgress = false
let hasPrintedJson = false

/** Says what is going on. On a terminal each line replaces the last; in a log they follow one another. */
export function progress(text: string): void {
  const { stderr } = process
  text = redacted(text)
  if (!stderr.isTTY || process.env.TERM === 'dumb') return void stderr.write(`${plain(text)}\n`)
  stderr.write(CLEAR_LINE + paintFor(stderr)('dim', plain(text).slice(0, (stderr.columns || 80) - 1)))
  showsProgress = true
}

/** Gives the function that words how long the rest of a job will take, going by its pace so far. At first it says nothing. */
export function timeLeft(): (done: number, total: number) => string {
  let first = { done: Infinity, at: 0 }
  return (done, total) => {
    const at = performance.now()
    // A count that goes back is of another round.
    if (done <= first.done) first = { done, at }
    const seconds = Math.round(((at - first.at) * (total - done)) / (done - first.done) / 1_000)
    if (at - first.at < 1_000 || !(seconds >= 3)) return ''
    return ` (about ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left)`
  }
}

/** Says that a replay begins, and returns its `afterStep`, which says now and then how far it is. */
export function replayProgress(text: string, steps: number): (index: number) => void {
  const every = process.stderr.isTTY ? 200 : 5_000
  let toldAt = performance.now()
  const left = timeLeft()
  progress(text)
  return (index) => {
    const rest = left(index, steps)
    if (performance.now() - toldAt < every) return
    toldAt = performance.now()
    progress(`${text}: step ${index + 1} of ${steps}${rest}`)
  }
}

/** Takes the progress line off a terminal. Printing does so by itself. */
export function endProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE)
  showsProgress = false
}

/** Prints a result as it is, with a line end. */
export function print(text: string): void {
  endProgress()
  process.stdout.write(`${text}\n`)
}

/** JSON in which the controls that `JSON.stringify` lets through are escaped too. It parses to the same value. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(
    /[\u007f-\u009f\p{Bidi_Control}\p{Zl}\p{Zp}]|(?<=#)#(?=\w*\[)/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Prints the one JSON document of a run with `--json`. An error after that adds no second one. */
export function printJson(value: unknown): void {
  if (!hasPrintedJson) print(toJson(value))
  hasPrintedJson = true
}

export function printWarning(text: string): void {
  endProgress()
  process.stderr.write(`${paintFor(process.stderr)('yellow', 'warning:')} ${plain(redacted(text))}\n`)
}

export function printError(text: string): void {
  endProgress()
  process.stderr.write(`${paintFor(process.stderr)('red', 'error:')} ${plain(redacted(text))}\n`)
}
