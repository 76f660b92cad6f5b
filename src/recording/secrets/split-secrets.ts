/*
 * A page may show a secret in pieces, such as a card number in four boxes, or a name that is partly highlighted by a
 * search.
 */
import { childrenOf, CSS_TEXT, FILE, type PictureChild, type PictureNode } from '../pictures/format.ts'
import type { Secret } from './known-secrets.ts'

export const MASK = '•'

/** A shorter secret matches only if it fills its pieces completely, because adjacent texts could spell it by chance. */
const SHORTEST_ANYWHERE = 6
const SHORTEST = 4
const SEPARATORS = /[\s\u200b\u00ad-]+/g

const squeeze = (text: string) => text.replace(SEPARATORS, '').toLowerCase()

/** The range of a secret within one piece, as offsets in the piece's text after `squeeze`. */
interface Cut {
  piece: number
  from: number
  to: number
}

/** Finds where `pieces` together spell a secret that a search of each single piece would miss. */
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
    // Even within one piece, a line break or a no-break space may replace a space of the secret.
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

/** One text of a picture: the child at `index` of `node`, which is inside part number `part`. */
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
 * Masks `secrets` where the pictures with these roots show them in pieces. Changes `parts` in place, and returns the
 * numbers of the changed parts. Call this before redacting single texts, because that may change one piece so that the
 * other pieces are no longer found.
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
