const MIXED_CASE = /^(?=.*[a-z])(?=.*[A-Z])[\w-]{8,}$/
const PIECES = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g
const WORD = /^(?=.*[aeiouy]).[a-z]{2,}$/i

/** An id as nanoid or shortid make one. Cut as camel case is, it falls into many pieces, and few of them could be words. */
export function looksRandom(text: string): boolean {
  if (!MIXED_CASE.test(text)) return false
  const pieces = text.match(PIECES)!
  const words = pieces.filter((piece) => WORD.test(piece) && piece !== piece.toUpperCase())
  return pieces.length >= 4 && words.join('').length < 0.4 * text.length
}

/** Whether the app is where a recording says. In an older file, an inferred name may spell out such an id in the place of `:id`. */
export function isRecordedPath(recorded: string | undefined, path: string | undefined): boolean {
  if (recorded === path) return true
  const parts = (text = '') => text.split(/([./])/).map((part) => part.replace(/^:id\d+$/, ':id'))
  const [wanted, found] = [parts(recorded), parts(path)]
  const fits = (part: string, index: number) => part === found[index] || (found[index] === ':id' && looksRandom(part))
  return wanted.length === found.length && wanted.every(fits)
}
