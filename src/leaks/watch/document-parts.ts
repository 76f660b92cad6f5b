import { afterCall, inHook, onUnhook } from './after-call.ts'
import { refsTo, weakly, type Ledger, type OpenThing } from './ledger.ts'

const isConnected = (node: Node) => node.isConnected
const remove = (element: Element) => element.remove()

function watchElements(ledger: Ledger): void {
  const inserted = new WeakSet<Node>()
  let inFragments: Element[] = []
  // Read a fragment's children before the call, because inserting the fragment empties it.
  const onCall = (_: unknown, nodes: unknown[]) => {
    inFragments = nodes.flatMap((node) => (node instanceof DocumentFragment ? [...node.children] : []))
  }
  function onInserted(nodes: unknown[]): void {
    for (const node of [...nodes, ...inFragments.splice(0)]) {
      if (!(node instanceof Element) || !node.isConnected || inserted.has(node)) continue
      inserted.add(node)
      const thing = { left: weakly(isConnected, node), release: weakly(remove, node), objects: refsTo(node) }
      ledger.open('element', `<${node.localName}>`, thing)
    }
  }
  for (const name of ['appendChild', 'insertBefore'])
    afterCall(Node.prototype, name, (_, [node]) => onInserted([node]), onCall)
  for (const name of ['append', 'prepend', 'before', 'after', 'insertAdjacentElement'])
    afterCall(Element.prototype, name, (_, nodes) => onInserted(nodes), onCall)
}

type List = Element | CSSStyleSheet

/**
 * HTML and CSS added as text give no object to track. So an addition counts as still there while its parent element or
 * style sheet has the length that the addition gave it.
 */
function lengthOf(list: List): number {
  if (list instanceof Element) return list.isConnected ? list.childElementCount : 0
  return (list.ownerNode?.isConnected ?? document.adoptedStyleSheets.includes(list)) ? list.cssRules.length : 0
}

const leftBetween = (list: List, from: number, to: number) => Math.max(Math.min(lengthOf(list), to) - from, 0)

function watchTexts(ledger: Ledger): void {
  const additions = new WeakMap<List, { opened: OpenThing; from: number }[]>()
  let before = 0
  const measure = (list: List | null) => {
    before = list ? lengthOf(list) : 0
  }
  function onAdded(list: List | null): void {
    if (!list || lengthOf(list) <= before) return
    const left = weakly(leftBetween, list, before, lengthOf(list))
    const earlier = additions.get(list) ?? []
    while (earlier.length > 0 && earlier.at(-1)!.from >= before) ledger.close(earlier.pop()!.opened)
    const opened =
      list instanceof Element
        ? ledger.open('element', 'from HTML', { left })
        : ledger.open('rule', 'CSS rule', { left })
    earlier.push({ opened, from: before })
    additions.set(list, earlier)
  }
  afterCall(CSSStyleSheet.prototype, 'insertRule', onAdded, measure)
  // A constructed style sheet gets its rules before the document adopts it.
  for (const name of ['replace', 'replaceSync'])
    afterCall(CSSStyleSheet.prototype, name, (sheet: CSSStyleSheet) => {
      if (!additions.has(sheet)) ledger.open('rule', 'CSS rule', { left: weakly(lengthOf, sheet) })
      additions.set(sheet, [])
    })
  const parentFor = (element: Element, [position]: unknown[]) =>
    /^(beforebegin|afterend)$/i.test(String(position)) ? element.parentElement : element
  afterCall(
    Element.prototype,
    'insertAdjacentHTML',
    (element: Element, args) => onAdded(parentFor(element, args)),
    (element, args) => measure(parentFor(element, args)),
  )
  const original = Object.getOwnPropertyDescriptor(Element.prototype, 'innerHTML')!
  const real = Object.defineProperty({}, 'innerHTML', original)
  function set(this: Element, html: unknown): void {
    measure(this)
    Reflect.set(real, 'innerHTML', html, this)
    inHook(() => onAdded(this))
  }
  Object.defineProperty(Element.prototype, 'innerHTML', { set })
  onUnhook(() => Object.defineProperty(Element.prototype, 'innerHTML', original))
}

const bytesOf = ({ width, height }: HTMLCanvasElement | OffscreenCanvas) => width * height * 4

/** A canvas keeps its pixels outside the JavaScript heap, from the time that it is first drawn on. */
function watchCanvases(ledger: Ledger): void {
  const seen = new WeakSet()
  for (const { prototype } of [HTMLCanvasElement, OffscreenCanvas])
    afterCall(prototype, 'getContext', (canvas: HTMLCanvasElement) => {
      if (!seen.has(canvas)) ledger.open('canvas', 'canvas', { left: weakly(bytesOf, canvas) })
      seen.add(canvas)
    })
}

/** Records elements inserted into the document, rules added to its style sheets, and canvases. */
export function watchDocument(ledger: Ledger): void {
  for (const watch of [watchElements, watchTexts, watchCanvases]) watch(ledger)
}
