import { childrenOf, GROUP, type PictureChild, type PictureNode } from './format.ts'

/**
 * The minimum size of a part, in characters of JSON. A smaller node stays inside its parent, because a reference would
 * take about as much space.
 */
const SMALLEST_PART = 200
/** If an element has more children than this, they are split into groups of about `USUAL_GROUP`. */
const MOST_CHILDREN = 32
const [SMALLEST_GROUP, USUAL_GROUP] = [4, 12]

/** Gives each distinct part a number. A part refers only to lower numbers, so references cannot form a cycle. */
export class PartTable {
  /** The total size of the added parts, in characters of JSON. */
  size = 0
  #next: number
  #added: PictureNode[] = []
  readonly #numbers = new Map<string, number>()

  constructor(firstNumber = 0) {
    this.#next = firstNumber
  }

  /** Registers a part that was stored earlier, so that it is not added again. */
  remember(part: PictureNode, number: number): void {
    this.#numbers.set(JSON.stringify(part), number)
  }

  numberOf(part: PictureNode, json = JSON.stringify(part)): number {
    if (!this.#numbers.has(json)) {
      this.#numbers.set(json, this.#next++)
      this.#added.push(part)
      this.size += json.length
    }
    return this.#numbers.get(json)!
  }

  /**
   * Adds a node whose children have already been added. Returns what the parent must store: the node itself if it is
   * small, and otherwise its part number.
   */
  add(node: PictureNode): PictureNode | number {
    const grouped: PictureNode =
      node.length > MOST_CHILDREN ? [node[0], node[1], ...this.#group(childrenOf(node))] : node
    const json = JSON.stringify(grouped)
    return json.length < SMALLEST_PART ? grouped : this.numberOf(grouped, json)
  }

  /** Returns the parts that were added since the last call, and the number of the first of these parts. */
  takeAdded(): { first: number; parts: PictureNode[] } {
    const parts = this.#added
    this.#added = []
    return { first: this.#next - parts.length, parts }
  }

  /**
   * Splits children into groups. A child's part number decides whether a group ends after it, so inserting a child
   * leaves the other groups unchanged.
   */
  #group(children: PictureChild[]): PictureChild[] {
    if (children.length <= MOST_CHILDREN) return children
    const groups: number[] = []
    let members: PictureChild[] = []
    for (const [index, child] of children.entries()) {
      const member = Array.isArray(child) ? this.numberOf(child) : child
      members.push(member)
      const mayEnd = typeof member === 'number' && member % USUAL_GROUP === 0 && members.length >= SMALLEST_GROUP
      if (!mayEnd && members.length < MOST_CHILDREN && index < children.length - 1) continue
      groups.push(this.numberOf([GROUP, {}, ...members]))
      members = []
    }
    return this.#group(groups)
  }
}
