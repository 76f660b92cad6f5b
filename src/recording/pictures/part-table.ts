import { childrenOf, GROUP, type PictureChild, type PictureNode } from './format.ts'

/** In characters of JSON. A smaller node stays inside its parent, where it costs about as much as a reference would. */
const SMALLEST_PART = 200
/** An element with more children than this has them in groups of about `USUAL_GROUP`. */
const MOST_CHILDREN = 32
const [SMALLEST_GROUP, USUAL_GROUP] = [4, 12]

/** Gives each distinct part a number. A part refers only to lower numbers, so no picture can hold itself. */
export class PartTable {
  /** The size of all that was added, in characters of JSON. */
  size = 0
  #next: number
  #added: PictureNode[] = []
  readonly #numbers = new Map<string, number>()

  constructor(firstNumber = 0) {
    this.#next = firstNumber
  }

  /** Makes a part known that has been stored before. */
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

  /** What its parent is to hold for a node whose children have been added: the node itself, or its number. */
  add(node: PictureNode): PictureNode | number {
    const grouped: PictureNode =
      node.length > MOST_CHILDREN ? [node[0], node[1], ...this.#group(childrenOf(node))] : node
    const json = JSON.stringify(grouped)
    return json.length < SMALLEST_PART ? grouped : this.numberOf(grouped, json)
  }

  /** The parts that are new since the last call, and the number of the first of them. */
  takeAdded(): { first: number; parts: PictureNode[] } {
    const parts = this.#added
    this.#added = []
    return { first: this.#next - parts.length, parts }
  }

  /** A group ends after a child whose number says so. The other groups then stay the same when a child is inserted. */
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
