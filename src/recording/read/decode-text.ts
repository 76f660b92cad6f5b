import { Fault, lineAt, OtherKindOfFile } from './fault.ts'

/** By their first bytes. */
const BINARY_FILES: [signature: number[], what: string][] = [
  [[0x1f, 0x8b], 'it is compressed with gzip. Unpack it first.'],
  [[0x50, 0x4b, 3, 4], 'it is a zip archive or an Office document. Take the recording out of it first.'],
  [[0x7b, 0x5c, 0x72, 0x74, 0x66], 'it is rich text. Save it as plain text.'],
  [[0x89, 0x50, 0x4e, 0x47], 'it is a picture.'],
  [[0x25, 0x50, 0x44, 0x46], 'it is a PDF.'],
]

/** A string, to pass it over, or a space that chats and trackers put in the place of an ordinary one. */
const STRING_OR_ODD_SPACE = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[\u00a0\u200b\u202f\ufeff]/g

function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0))
    throw new Fault('it is UTF-32, or not text at all. Save it as UTF-8.')
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le'
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8'
}

function decodeBytes(bytes: Uint8Array): string {
  const binary = BINARY_FILES.find(([signature]) => signature.every((byte, index) => bytes[index] === byte))
  if (binary) throw new OtherKindOfFile(binary[1])
  const encoding = encodingOf(bytes)
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    // Which code page it is cannot be told, and a wrong guess would change the params.
    const text = new TextDecoder(encoding).decode(bytes)
    const cause = `a character is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`
    throw new Fault(cause, lineAt(text, text.indexOf('\ufffd')))
  }
}

/** A file's text, with `\n` for every line end and only ordinary spaces outside its strings. */
export function decodeText(content: Uint8Array | string): string {
  const text = (typeof content === 'string' ? content : decodeBytes(content)).replace(/\r+\n?/g, '\n')
  if (!/[\u00a0\u200b\u202f\ufeff]/.test(text)) return text
  return text.replace(STRING_OR_ODD_SPACE, (found) => (found[0] === '"' ? found : ' '))
}
