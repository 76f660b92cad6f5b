import { toHar } from '../../recording/exports/har.ts'
import { toMarkdown } from '../../recording/exports/markdown.ts'
import { toMermaid } from '../../recording/exports/mermaid.ts'
import { toPlaywright, toVitest } from '../../recording/exports/tests.ts'
import type { Recording } from '../../recording/format.ts'
import { writeRecording } from '../../recording/write.ts'

export interface Export {
  label: string
  fileName: string
  write: (recording: Recording) => string
  /** A second file, which that of a whole recording needs beside it. */
  beside?: Omit<Export, 'label'>
}

const options = { title: 'recorded session' }

/** What a recording can be saved as. */
export const EXPORTS: readonly Export[] = [
  { label: 'Recording file', fileName: 'recording.navscope.json', write: writeRecording },
  { label: 'Steps for a bug report', fileName: 'recording.md', write: (recording) => toMarkdown(recording, options) },
  {
    label: 'Playwright test',
    fileName: 'recording.spec.ts',
    write: (recording) => toPlaywright(recording, options),
    beside: { fileName: 'recording.har', write: toHar },
  },
  { label: 'Vitest test', fileName: 'recording.test.ts', write: (recording) => toVitest(recording, options) },
  { label: 'Mermaid graph', fileName: 'recording.mmd', write: toMermaid },
]
