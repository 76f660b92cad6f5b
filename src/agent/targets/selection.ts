/* Saves and restores the selection in a field or an editor, in a form that is still valid after a page load. */
import type { TextSelection } from '../../recording/whole/actions.ts'
import { isField } from './elements.ts'

function pathTo(editor: Element, node: Node | null, offset: number): number[] | undefined {
  const path = [offset]
  for (; node !== editor; node = node.parentNode) {
    if (!node?.parentNode) return undefined
    path.unshift(Array.prototype.indexOf.call(node.parentNode.childNodes, node))
  }
  return path
}

function pointAt(editor: Element, path: readonly number[]): [Node, number] | undefined {
  const node = path.slice(0, -1).reduce<Node | undefined>((parent, index) => parent?.childNodes[index], editor)
  const offset = path.at(-1) ?? 0
  return node && offset <= (node instanceof Text ? node.length : node.childNodes.length) ? [node, offset] : undefined
}

/** Only Chrome gives a shadow root its own selection. In Chrome, the document's selection stops at the shadow host. */
const selectionAround = (element: Element) =>
  (element.getRootNode() as Partial<Document>).getSelection?.() ?? getSelection()!

export function selectionIn(element: Element): TextSelection | undefined {
  if (isField(element)) {
    const { length } = element.value
    // A field for a number or an email address does not tell where its caret is.
    const isAll = element.selectionStart === null && getSelection()?.toString() === element.value
    const ends = [[element.selectionStart ?? (isAll ? 0 : length)], [element.selectionEnd ?? length]] as const
    const [anchor, focus] = element.selectionDirection === 'backward' ? [ends[1], ends[0]] : ends
    return { anchor: [...anchor], focus: [...focus] }
  }
  const { anchorNode, anchorOffset, focusNode, focusOffset } = selectionAround(element)
  const [anchor, focus] = [pathTo(element, anchorNode, anchorOffset), pathTo(element, focusNode, focusOffset)]
  return anchor && focus && { anchor, focus }
}

/** Restores a selection. Returns false if the element's content does not have the selection's positions. */
export function select(element: Element, { anchor, focus }: TextSelection): boolean {
  if (isField(element)) {
    const [from = 0, to = 0] = [anchor[0], focus[0]]
    if (element.selectionStart !== null)
      element.setSelectionRange(Math.min(from, to), Math.max(from, to), from > to ? 'backward' : 'forward')
    else if (from !== to) element.select()
    else getSelection()?.modify('move', 'forward', 'lineboundary')
    return true
  }
  const [from, to] = [pointAt(element, anchor), pointAt(element, focus)]
  if (from && to) selectionAround(element).setBaseAndExtent(...from, ...to)
  return !!from && !!to
}
