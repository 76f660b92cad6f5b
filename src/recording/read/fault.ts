/** Says why a text is not a valid recording. `readRecording` adds the file's name to the message. */
export class Fault extends Error {
  /** Such as `line 3` or `step 2 (line 5)`. */
  readonly place: string | undefined

  constructor(cause: string, place?: string) {
    super(cause)
    this.place = place
  }
}

/** The file is a different kind of file, rather than a damaged recording. */
export class OtherKindOfFile extends Fault {}

/** `line 3`, for a position in a text whose lines end in `\n`. */
export function lineAt(text: string, offset: number): string {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return `line ${line}`
}

/** Formats a value from the file for a message, and shortens it if it is long. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value)
  return text.length > 60 ? `${text.slice(0, 60)}…` : text
}
