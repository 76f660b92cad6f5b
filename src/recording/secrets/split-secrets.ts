/* A page may show a secret in pieces, as a card's number in four boxes, or a name of which a search has marked a part. */
import { childrenOf, CSS_TEXT, FILE, type PictureChild, type PictureNode } from '../pictures/format.ts'
import type { Secret } from './known-secrets.ts'

export const MASK = '•'

/** A shorter secret counts only if it is all that its pieces hold, as ordinary neighbours would spell it by chance. */
const SHORTEST_ANYWHERE = 6
const SHORTEST = 4
const SEPARATORS = /[\s\u200b\u00ad-]+/g

const squeeze = (text: string) => text.replace(SEPARATORS, '').toLowerCase()

/** Where in one piece a secret stands, counted in the piece's squeezed text. */
interface Cut {
  piece: number
  from: number
  to: number
}

/** Where `pieces` spell a secret that a search of each piece alone would miss. */
function findCuts({ value }: Secret, pieces: readonly string[]): Cut[] {
  const [wanted, squeezed] = [squeeze(value), pieces.map(squeeze)]
  const whole = squeezed.join('')
  const cuts: Cut[] = []
  let [first, firstStart] = [0, 0]
  for (let at = whole.indexOf(wanted); at >= 0 && wanted.length >= SHORTEST; at = whole.indexOf(wanted, at + 1)) {
    while (firstStart + squeezed[first]!.length <= at) firstStart += squeezed[first++]!.length
    const covered: Cut[] = []
    for (let [piece, start] = [first, firstStart]; start < at + wanted.length; start += squeezed[piece++]!.length)
      if (squeezed[piece]) covered.push({ piece, from: at - start, to: at + wanted.length - start })
    const last = covered.at(-1)!
    const fillsPieces = covered[0]!.from === 0 && last.to === squeezed[last.piece]!.length
    // In one piece, a line break or a no-break space may stand where the secret has a space.
    const isSplit = covered.length > 1 || (/\s/.test(value) && !pieces[first]!.includes(value))
    if (isSplit && (wanted.length >= SHORTEST_ANYWHERE || fillsPieces)) cuts.push(...covered)
  }
  return cuts
}

export const holdsSplitSecret = (secrets: readonly Secret[], pieces: readonly string[]) =>
  pieces.some(Boolean) && secrets.some((secret) => findCuts(secret, pieces).length > 0)

function masked(text: string, { from, to }: Cut): string {
  let offset = 0
  return text.replace(/./gsu, (character) => {
    const [start, { length }] = [offset, squeeze(character)]
    offset += length
    return start >= from && start < to && length > 0 ? MASK.repeat(length) : character
  })
}

const isShown = ([tag]: PictureNode) => tag !== CSS_TEXT && tag !== FILE

/** One text of a picture: the child of `node` at `index`, in the part of the number `part`. */
interface Slot {
  part: number
  node: PictureNode
  index: number
}

function slotsIn(parts: readonly PictureNode[], part: number, node = parts[part], slots: Slot[] = []): Slot[] {
  for (let index = 2; node && isShown(node) && index < node.length; index++) {
    const child = node[index] as PictureChild
    if (typeof child === 'string') slots.push({ part, node, index })
    else if (typeof child === 'number') slotsIn(parts, child, parts[child], slots)
    else slotsIn(parts, part, child, slots)
  }
  return slots
}

/**
 * Masks `secrets` where the pictures of these roots show them in pieces. It changes `parts`, and gives the numbers of those changed.
 * Call it before each text is redacted by itself, which may change a piece so that the rest is no longer found.
 */
export function maskSplitSecrets(
  secrets: readonly Secret[],
  parts: readonly PictureNode[],
  roots: readonly number[],
): Set<number> {
  const changed = new Set<number>()
  const textsOfParts = new Map<number, string>()
  function textOf(child: PictureChild | undefined = ''): string {
    if (typeof child === 'string') return squeeze(child)
    if (typeof child !== 'number') return isShown(child) ? childrenOf(child).map(textOf).join('') : ''
    if (!textsOfParts.has(child)) textsOfParts.set(child, textOf(parts[child]))
    return textsOfParts.get(child)!
  }
  for (const root of secrets.length > 0 ? new Set(roots) : []) {
    const suspects = secrets.filter(({ value }) => textOf(root).includes(squeeze(value)))
    const slots = suspects.length > 0 ? slotsIn(parts, root) : []
    const pieces = slots.map(({ node, index }) => node[index] as string)
    for (const cut of suspects.flatMap((secret) => findCuts(secret, pieces))) {
      const { part, node, index } = slots[cut.piece]!
      node[index] = masked(node[index] as string, cut)
      changed.add(part)
    }
  }
  return changed
}
