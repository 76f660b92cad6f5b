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

/** Registers secrets that all later messages hide, in addition to the secrets that the redactor's rules detect. */
export function hideInOutput(secrets: Secrets): void {
  for (const [key, value] of Object.entries(secrets)) if (value) redactor.known.learn({ key, value, origin: 'given' })
}

/**
 * Redacts text for a log or a report. The text may quote a script's error or a page's memory, which no agent has
 * redacted.
 */
export const redacted = (text: string) => redactor.text(text)

/** A leak's retainer path contains property names, which may be the app's data. */
export function redactedLeak<One extends Leak>(leak: One): One {
  const path = leak.path.map((step) => ({ ...step, text: redacted(step.text) }))
  return { ...leak, path, summary: redacted(leak.summary) }
}

const CLEAR_LINE = '\r\u001b[2K'
let showsProgress = false
let hasPrintedJson = false

/**
 * Prints a progress line. On a terminal each line replaces the previous line; in a log the lines follow one another.
 */
export function progress(text: string): void {
  const { stderr } = process
  text = redacted(text)
  if (!stderr.isTTY || process.env.TERM === 'dumb') return void stderr.write(`${plain(text)}\n`)
  stderr.write(CLEAR_LINE + paintFor(stderr)('dim', plain(text).slice(0, (stderr.columns || 80) - 1)))
  showsProgress = true
}

/**
 * Returns a function that estimates the remaining time of a job from its pace so far. At first the estimate is empty.
 */
export function timeLeft(): (done: number, total: number) => string {
  let first = { done: Infinity, at: 0 }
  return (done, total) => {
    const at = performance.now()
    // If the count goes back, a new round has begun.
    if (done <= first.done) first = { done, at }
    const seconds = Math.round(((at - first.at) * (total - done)) / (done - first.done) / 1_000)
    if (at - first.at < 1_000 || !(seconds >= 3)) return ''
    return ` (about ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left)`
  }
}

/** Prints that a replay begins, and returns an `afterStep` callback that prints the replay's progress at intervals. */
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

/** Clears the progress line from a terminal. The print functions call this themselves. */
export function endProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE)
  showsProgress = false
}

/** Prints a result as it is, with a line end. */
export function print(text: string): void {
  endProgress()
  process.stdout.write(`${text}\n`)
}

/**
 * Like `JSON.stringify`, but also escapes the control characters that it leaves as they are. The result parses to the
 * same value.
 */
export function toJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(
    /[\u007f-\u009f\p{Bidi_Control}\p{Zl}\p{Zp}]|(?<=#)#(?=\w*\[)/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Prints the one JSON document of a run with `--json`. Later calls, as after an error, print nothing. */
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
