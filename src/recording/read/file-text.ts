import { decodeText, isUtf8Of } from '../bytes.ts'
import { Fault, lineAt, OtherKindOfFile } from './fault.ts'

/** Other file types, recognised by their first bytes. */
const BINARY_FILES: [signature: number[], what: string][] = [
  [[0x1f, 0x8b], 'it is compressed with gzip. Unpack it first.'],
  [[0x50, 0x4b, 3, 4], 'it is a zip archive or an Office document. Take the recording out of it first.'],
  [[0x7b, 0x5c, 0x72, 0x74, 0x66], 'it is rich text. Save it as plain text.'],
  [[0x89, 0x50, 0x4e, 0x47], 'it is a picture.'],
  [[0x25, 0x50, 0x44, 0x46], 'it is a PDF.'],
]

/**
 * Matches a JSON string, so that it can be skipped, or a special space that chats and issue trackers substitute for an
 * ordinary space.
 */
const STRING_OR_ODD_SPACE = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[\u00a0\u200b\u202f\ufeff]/g

function textOf(bytes: Uint8Array): string {
  const binary = BINARY_FILES.find(([signature]) => signature.every((byte, index) => bytes[index] === byte))
  if (binary) throw new OtherKindOfFile(binary[1])
  const text = decodeText(bytes)
  // Refuse invalid UTF-8: the real encoding cannot be detected, and a wrong guess would change the params.
  const broken = text.search(/[\0\ufffd]/)
  if (broken < 0 || isUtf8Of(bytes, text)) return text
  throw new Fault('a character is not valid UTF-8. Save the file as UTF-8.', lineAt(text, broken))
}

/** A file's text, with `\n` for every line end and only ordinary spaces outside its strings. */
export function fileText(content: Uint8Array | string): string {
  const text = (typeof content === 'string' ? content : textOf(content)).replace(/\r+\n?/g, '\n')
  if (!/[\u00a0\u200b\u202f\ufeff]/.test(text)) return text
  return text.replace(STRING_OR_ODD_SPACE, (found) => (found[0] === '"' ? found : ' '))
}
