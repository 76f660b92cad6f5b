import { isWhole, type Recording } from './format.ts'
import { tidyPictures } from './pictures/tidy.ts'
import { withBodyEdits } from './whole/body-edits.ts'

/** A recording as stored in a file. Version 1 is navigation-only, and the later versions are whole recordings. */
export type RecordingFile = Recording & { version: 1 | 2 | 3 }

/** A navigation-only recording is still written as version 1, so that every release can read it. */
export const toFile = (recording: Recording): RecordingFile => ({
  ...tidyPictures(recording),
  version: isWhole(recording) ? 3 : 1,
})

const listOf = (name: string, items: readonly unknown[]) =>
  items.length
    ? `  "${name}": [\n${items.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`
    : `  "${name}": []`

/**
 * Writes a recording as JSON with one step, answer or picture part per line, so that it is easy to read and to diff.
 */
export function writeRecording(recording: Recording): string {
  const { version, start, standIns, steps, answers, pictureParts } = toFile(recording)
  const fields = [
    `  "version": ${version}`,
    ...(start ? [`  "start": ${JSON.stringify(start)}`] : []),
    ...(standIns ? [`  "standIns": ${JSON.stringify(standIns)}`] : []),
    listOf('steps', steps),
    ...(answers ? [listOf('answers', withBodyEdits(answers))] : []),
    ...(pictureParts ? [listOf('pictureParts', pictureParts)] : []),
  ]
  return `{\n${fields.join(',\n')}\n}\n`
}
