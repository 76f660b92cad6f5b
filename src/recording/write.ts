import { isWhole, type Recording } from './format.ts'
import { tidyPictures } from './pictures/tidy.ts'

/** A recording as a file holds it. Version 1 is navigation alone, and the later versions are whole recordings. */
export type RecordingFile = Recording & { version: 1 | 2 | 3 }

/** Navigation alone keeps the first version, so that every release reads it. */
export const toFile = (recording: Recording): RecordingFile => ({
  ...tidyPictures(recording),
  version: isWhole(recording) ? 3 : 1,
})

const listOf = (name: string, items: readonly unknown[]) =>
  items.length
    ? `  "${name}": [\n${items.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`
    : `  "${name}": []`

/** A recording as JSON with a step, an answer or a part of a picture on each line, so that it reads well and diffs well. */
export function writeRecording(recording: Recording): string {
  const { version, start, standIns, steps, answers, pictureParts } = toFile(recording)
  const fields = [
    `  "version": ${version}`,
    ...(start ? [`  "start": ${JSON.stringify(start)}`] : []),
    ...(standIns ? [`  "standIns": ${JSON.stringify(standIns)}`] : []),
    listOf('steps', steps),
    ...(answers ? [listOf('answers', answers)] : []),
    ...(pictureParts ? [listOf('pictureParts', pictureParts)] : []),
  ]
  return `{\n${fields.join(',\n')}\n}\n`
}
