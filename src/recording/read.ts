import type { Recording } from './format.ts'
import { RECORDING_LIMITS, TOO_LARGE } from './limits.ts'
import { fileText } from './read/file-text.ts'
import { Fault, OtherKindOfFile } from './read/fault.ts'
import { findJson } from './read/find-json.ts'
import { parseJson } from './read/parse-json.ts'
import { toRecording } from './read/to-recording.ts'
import { findInWebPage } from './read/web-page.ts'

const WHICH_FILE = 'Choose a file that Navscope saved. Its name usually ends in .navscope.html or .navscope.json.'

/** A file could not be read as a recording. The message names the file, the place and the cause. */
export class RecordingError extends Error {
  override name = 'RecordingError'
}

/**
 * Reads a recording from a file's bytes or text, and tolerates the changes that chats, issue trackers and editors make.
 * Throws a `RecordingError` if the file cannot be read.
 */
export function readRecording(content: Uint8Array | string, fileName: string): Recording {
  try {
    if (content.length > RECORDING_LIMITS.bytes) throw new Fault(TOO_LARGE)
    const text = fileText(content)
    return toRecording(parseJson(text, findInWebPage(text) ?? findJson(text)))
  } catch (fault) {
    if (fault instanceof OtherKindOfFile)
      throw new RecordingError(`${fileName} is not a Navscope recording: ${fault.message} ${WHICH_FILE}`)
    if (!(fault instanceof Fault)) throw fault
    throw new RecordingError(`Cannot read ${fileName}${fault.place ? `, ${fault.place}` : ''}: ${fault.message}`)
  }
}
