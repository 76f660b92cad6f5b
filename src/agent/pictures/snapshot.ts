import type { PictureNode } from '../../recording/pictures/format.ts'

/**
 * CSS rules or a file, which are too slow to load while the user waits for a click to take effect. They are added when
 * the picture is stored.
 */
export interface LateContent {
  load(): Promise<unknown>
  /** Returns the nodes that have loaded so far, and adds a sentence to `lacks` for whatever is missing. */
  nodes(lacks: Set<string>): PictureNode[]
}

/** An element or a shadow root as it was at one moment. A snapshot is immutable, and retains no object of the page. */
export interface Snapshot {
  readonly tag: string
  readonly attributes: Record<string, string>
  readonly children: readonly (string | Snapshot)[]
  /** The late content, whose nodes come after the children. */
  readonly late: readonly LateContent[]
  /** Whether this snapshot or any of its descendants has late content. */
  readonly hasLate: boolean
}

export function snapshotOf(
  tag: string,
  attributes: Snapshot['attributes'] = {},
  children: Snapshot['children'] = [],
  late: Snapshot['late'] = [],
): Snapshot {
  const hasLate = late.length > 0 || children.some((child) => typeof child !== 'string' && child.hasLate)
  return { tag, attributes, children, late, hasLate }
}

/** Late content that only says what a picture lacks. */
export const lacking = (sentence: string): LateContent => ({
  load: async () => {},
  nodes(lacks) {
    lacks.add(sentence)
    return []
  },
})

export function lateContentIn(snapshot: Snapshot, found = new Set<LateContent>()): Set<LateContent> {
  for (const content of snapshot.late) found.add(content)
  for (const child of snapshot.children) if (typeof child !== 'string' && child.hasLate) lateContentIn(child, found)
  return found
}
