import { toHar } from '../../../recording/exports/har.ts'
import { toHtml } from '../../../recording/exports/html.ts'
import { toMarkdown } from '../../../recording/exports/markdown.ts'
import { toMermaid } from '../../../recording/exports/mermaid.ts'
import { toPlaywright, toVitest } from '../../../recording/exports/tests.ts'
import type { Recording } from '../../../recording/format.ts'
import { writeRecording } from '../../../recording/write.ts'

export interface Export {
  label: string
  fileName: string
  write: (recording: Recording) => string | Promise<string>
  /** Whether the file contains the full recording, from which every other export can be made. */
  isComplete?: true
  /** A second file that the export of a whole recording needs in the same folder. */
  beside?: Omit<Export, 'label'>
}

const options = { title: 'recorded session' }

async function writePage(recording: Recording): Promise<string> {
  const response = await fetch(new URL('../../viewer.html', location.href))
  if (!response.ok)
    throw new Error('The viewer of the page is missing. Install Navscope again, or choose Recording file.')
  const host = URL.parse(recording.start?.origin ?? '')?.host
  return toHtml(recording, { title: host ? `Recording of ${host}` : 'Recording', viewer: await response.text() })
}

/** The formats that a recording can be saved in. A tester is offered the first format. */
export const EXPORTS: readonly Export[] = [
  { label: 'Web page for anyone', fileName: 'recording.navscope.html', write: writePage, isComplete: true },
  { label: 'Recording file', fileName: 'recording.navscope.json', write: writeRecording, isComplete: true },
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
