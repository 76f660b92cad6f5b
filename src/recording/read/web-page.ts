import { RECORDING_ELEMENT } from '../exports/html-ids.ts'
import { OtherKindOfFile } from './fault.ts'
import type { Span } from './find-json.ts'

const WEB_PAGE = /^\s*(<!--[^]{0,2000}?-->\s*)?<(!doctype html|html|head)\b/i
const OPENING_TAG = new RegExp(`<script[^<>]*\\bid=["']?${RECORDING_ELEMENT}\\b[^<>]*>`, 'i')

/** Finds the recording in a page that `export --as html` wrote. Returns undefined if the text is not a web page. */
export function findInWebPage(text: string): Span | undefined {
  if (!WEB_PAGE.test(text)) return undefined
  const opening = OPENING_TAG.exec(text)
  if (!opening) throw new OtherKindOfFile('it is a web page with no recording in it, as a link to a download may give.')
  const from = opening.index + opening[0].length
  // The export escapes every "<" in the recording, so the next "<" starts the closing tag.
  const end = text.indexOf('<', from)
  return { from, to: end < 0 ? text.length : end }
}
