import type { Recording } from '../../recording/format.ts'
import { writeRecording } from '../../recording/write.ts'

export interface Export {
  label: string
  fileName: string
  write: (recording: Recording) => string
}

/** What a recording can be saved as. */
export const EXPORTS: readonly Export[] = [
  { label: 'Recording file', fileName: 'recording.navscope.json', write: writeRecording },
]
