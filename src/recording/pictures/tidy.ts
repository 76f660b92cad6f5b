import type { Recording } from '../format.ts'
import { PICTURE_LIMITS } from '../limits.ts'
import { childrenOf, type PictureChild, type PictureNode } from './format.ts'
import { PartTable } from './part-table.ts'
import { changePictures, leftOut, listPictures, rootsOf } from './step-pictures.ts'

/** The size of a node when all its references to parts are expanded. */
interface Extent {
  nodes: number
  characters: number
  depth: number
}

const UNBOUNDED: Extent = { nodes: Infinity, characters: Infinity, depth: Infinity }
const DAMAGED = 'This picture is damaged: a part of it is missing, or it is larger than any that Navscope takes.'

/** `known` holds the extents of the parts with lower numbers. */
function extentOf(child: PictureChild, known: readonly Extent[]): Extent {
  if (typeof child === 'number') return known[child] ?? UNBOUNDED
  if (typeof child === 'string') return { nodes: 0, characters: child.length, depth: 0 }
  const extent = { nodes: 1, characters: Object.values(child[1]).join('').length, depth: 1 }
  for (const { nodes, characters, depth } of childrenOf(child).map((inner) => extentOf(inner, known))) {
    extent.nodes += nodes
    extent.characters += characters
    extent.depth = Math.max(extent.depth, depth + 1)
  }
  return extent
}

/**
 * Checks a picture's expanded size. A few parts that refer to each other many times could otherwise expand to more than
 * any browser can draw.
 */
function fits({ nodes, characters, depth }: Extent = UNBOUNDED): boolean {
  const { elements, unfolded, depth: deepest } = PICTURE_LIMITS
  // An element may have extra nodes for a file, a shadow root or CSS rules.
  return nodes <= 4 * elements && characters <= unfolded && depth <= deepest
}

function renumbered(node: PictureNode, numberFor: (old: number) => number): PictureNode {
  return node.map((child, index) => {
    if (typeof child === 'number') return numberFor(child)
    return index > 1 && Array.isArray(child) ? renumbered(child, numberFor) : child
  }) as PictureNode
}

/**
 * Removes unused and duplicate parts, and replaces each picture that cannot be drawn with the reason. The content of a
 * left-out picture stays in the recording until this function has run.
 */
export function tidyPictures(given: Recording): Recording {
  const { pictureParts: parts = [], ...rest } = given
  if (listPictures(given).length === 0) return rest
  const extents: Extent[] = []
  for (const part of parts) extents.push(part ? extentOf(part, extents) : UNBOUNDED)
  const recording = changePictures(rest, (picture) =>
    picture.root === undefined || fits(extents[picture.root]) ? picture : leftOut(picture, DAMAGED),
  )

  const used = new Set(rootsOf(recording))
  for (let number = parts.length - 1; number >= 0; number--)
    if (used.has(number)) renumbered(parts[number]!, (inner) => used.add(inner).size)

  const table = new PartTable()
  const numbers = new Map<number, number>()
  for (const number of [...used].sort((a, b) => a - b))
    numbers.set(number, table.numberOf(renumbered(parts[number]!, (inner) => numbers.get(inner)!)))
  return {
    ...changePictures(recording, (picture) =>
      picture.root === undefined ? picture : { ...picture, root: numbers.get(picture.root) },
    ),
    ...(used.size > 0 && { pictureParts: table.takeAdded().parts }),
  }
}
