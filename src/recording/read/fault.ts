/** Why a text is no good recording. `readRecording` puts the file's name in front. */
export class Fault extends Error {
  /** Such as `line 3` or `step 2 (line 5)`. */
  readonly place: string | undefined

  constructor(cause: string, place?: string) {
    super(cause)
    this.place = place
  }
}

/** The file is not a broken recording, but something else. */
export class OtherKindOfFile extends Fault {}

/** `line 3`, for a position in a text whose lines end in `\n`. */
export function lineAt(text: string, offset: number): string {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return `line ${line}`
}

/** A value from the file, short enough for a message. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value)
  return text.length > 60 ? `${text.slice(0, 60)}…` : text
}
