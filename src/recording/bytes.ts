import { legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding-browser.js'

/** Decodes bytes as a browser does: by their byte order mark, else by the content type's charset, else as UTF-8. */
export function decodeText(bytes: Uint8Array, contentType = ''): string {
  const [, charset = ''] = /charset="?([\w-]+)/i.exec(contentType) ?? []
  return legacyHookDecode(bytes, normalizeEncoding(charset) ?? 'utf-8')
}

/** Whether `text` is exactly `bytes` decoded as UTF-8, with no character replaced or left out. */
export const isUtf8Of = (bytes: Uint8Array, text: string) =>
  !text.includes('\0') && new TextEncoder().encode(text).length === bytes.length

export const toBase64 = (bytes: Uint8Array) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))

/** Converts bytes to the form that a recording stores: text if they are valid UTF-8, and base64 otherwise. */
export function toContent(bytes: Uint8Array): { body?: string; base64?: string } {
  const body = decodeText(bytes)
  return isUtf8Of(bytes, body) ? { body } : { base64: toBase64(bytes) }
}

export const bytesOf = ({ body = '', base64 }: { body?: string | undefined; base64?: string | undefined }) =>
  base64 ? fromBase64(base64) : new TextEncoder().encode(body)

export const fromBase64 = (text: string) =>
  Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (letter) => letter.charCodeAt(0))
