import { describeInWords } from '../describe-in-words.ts'
import type { Recording } from '../format.ts'
import type { Divergence } from '../pictures/divergence.ts'
import { writeRecording } from '../write.ts'
import { DIVERGENCE_ELEMENT, RECORDING_ELEMENT } from './html-ids.ts'

/** Marks where to insert the content in the viewer's HTML page. scripts/build-viewer.js writes that page. */
const CONTENT_MARK = '<!--content-->'

export interface HtmlOptions {
  title: string
  /** The text of the built `viewer.html`. */
  viewer: string
  divergence?: Divergence | undefined
}

const escapeText = (text: string) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)

const dataElement = (id: string, json: string) =>
  `<script type="application/json" id="${id}">\n${json.replaceAll('<', '\\u003c')}</script>`

/** Exports one HTML page that shows a recording offline. The page can also be read back as a recording. */
export function toHtml(recording: Recording, { title, viewer, divergence }: HtmlOptions): string {
  const items = recording.steps.map(
    (step) => `<li>${escapeText(describeInWords(step) + (step.note ? `. Note: ${step.note}` : ''))}</li>`,
  )
  const content = [
    `<title>${escapeText(title)}</title>`,
    dataElement(RECORDING_ELEMENT, writeRecording(recording)),
    ...(divergence ? [dataElement(DIVERGENCE_ELEMENT, JSON.stringify(divergence))] : []),
    // A mail program's preview runs no scripts, so it shows this list instead of the viewer.
    `<main id="viewer"><noscript><h1>${escapeText(title)}</h1>`,
    `<p>To see the pictures, save this file and open it in a browser.</p><ol>\n${items.join('\n')}\n</ol></noscript></main>`,
  ]
  return viewer.replace(CONTENT_MARK, () => content.join('\n'))
}
