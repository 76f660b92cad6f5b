const MIXED_CASE = /^(?=.*[a-z])(?=.*[A-Z])[\w-]{8,}$/
const PIECES = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g
const WORD = /^(?=.*[aeiouy]).[a-z]{2,}$/i

/**
 * Whether `text` looks like a random id from nanoid or shortid. When split like a camel case name, such an id gives
 * many pieces, and few of the pieces look like words.
 */
export function looksRandom(text: string): boolean {
  if (!MIXED_CASE.test(text)) return false
  const pieces = text.match(PIECES)!
  const words = pieces.filter((piece) => WORD.test(piece) && piece !== piece.toUpperCase())
  return pieces.length >= 4 && words.join('').length < 0.4 * text.length
}
