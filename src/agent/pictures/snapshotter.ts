import { now } from '../../bridge/clock.ts'
import { patch, undoAll } from '../../core/patch.ts'
import { SHADOW_ROOT } from '../../recording/pictures/format.ts'
import type { KeyRules } from '../../recording/secrets/rules.ts'
import { OWN_ELEMENT } from '../inspection/highlight.ts'
import { PictureFiles } from './files.ts'
import { hiddenStateOf, isUnshown, readElement, readSheet, type ReadingContext } from './read-element.ts'
import { snapshotOf, type Snapshot } from './snapshot.ts'
import { StyleSheets } from './style-sheets.ts'

/** These events change how an element looks without a DOM mutation. */
const CHANGING_EVENTS = ['scroll', 'load', 'beforetoggle']

type Pictured = Element | ShadowRoot

const isElement = (node: Node): node is Element => node.nodeType === Node.ELEMENT_NODE

/** Returns the element or the shadow root that contains a node. For the root of a frame, this is the frame element. */
function picturedAround(node: Node): Pictured | undefined {
  if (node.nodeType === Node.DOCUMENT_FRAGMENT_NODE) return (node as Partial<ShadowRoot>).host
  if (node.nodeType === Node.DOCUMENT_NODE) return (node as Document).defaultView?.frameElement ?? undefined
  const parent = node.parentNode
  return parent?.nodeType === Node.DOCUMENT_NODE ? picturedAround(parent) : ((parent as Pictured | null) ?? undefined)
}

/**
 * Takes snapshots of documents. It caches each element's snapshot until the element changes, so the cost of a snapshot
 * depends only on what has changed. It holds the page's nodes weakly.
 */
export class Snapshotter {
  readonly files = new PictureFiles()
  /** Is called when the page has changed. */
  onChange = () => {}
  readonly #context: ReadingContext
  readonly #kept = new WeakMap<Node, { snapshot: Snapshot; readAt: number }>()
  /**
   * When each node was added. Changes outside the document are not observed, so an added node's whole subtree is read
   * again.
   */
  readonly #addedAt = new WeakMap<Node, number>()
  /** A counter of changes, which is used to tell their order. */
  #clock = 0
  #deadline = Infinity
  readonly #hiddenStates = new WeakMap<Pictured, string>()
  readonly #withHiddenState = new Set<WeakRef<Pictured>>()
  readonly #observed = new WeakSet<Node>()
  readonly #observer = new MutationObserver((records) => this.#note(records))
  /**
   * One observer for each frame. Their records are never read, because Chrome gives a node the classes of the window
   * that first reads it. If this window read a node from a record, `instanceof Element` would fail for that node in the
   * frame.
   */
  readonly #frameObservers = new Map<MutationObserver, WeakRef<Document>>()
  readonly #ending = new AbortController()

  constructor(rules: () => KeyRules) {
    this.#context = { files: this.files, sheets: new StyleSheets(this.files), rules }
  }

  /** Call this for each window before its scripts run. Returns a function that undoes the patches. */
  watch(scope: typeof globalThis): () => void {
    const forget = (host: Element) => this.#forget(host)
    this.#observe(scope.document)
    return undoAll(
      this.files.watch(scope),
      this.#context.sheets.watch(scope),
      patch(scope.Element.prototype, 'attachShadow', function (attach, options) {
        forget(this)
        return attach(options)
      }),
    )
  }

  take({ documentElement }: Document): Snapshot {
    this.#catchUp(true)
    return this.#read(documentElement, 0)!
  }

  /**
   * Reads the changes for at most `time` milliseconds, so that the next `take` is faster. Returns false if changes are
   * left to read.
   */
  prepare({ documentElement }: Document, time: number): boolean {
    this.#catchUp(false)
    this.#deadline = now() + time
    try {
      return !!this.#read(documentElement, 0)
    } finally {
      this.#deadline = Infinity
    }
  }

  /** Returns the child indexes that lead from the root of the latest snapshot to an element. */
  pathTo(element: Element): number[] | undefined {
    const path: number[] = []
    let node: Pictured = element
    for (let outer = picturedAround(node); outer; outer = picturedAround(outer)) {
      const [inner, around] = [this.#kept.get(node)?.snapshot, this.#kept.get(outer)?.snapshot]
      if (!around && node.ownerDocument !== outer.ownerDocument) break
      path.unshift(inner && around ? around.children.indexOf(inner) : -1)
      node = outer
    }
    return path.includes(-1) ? undefined : path
  }

  countChanges(): number {
    this.#note(this.#observer.takeRecords())
    for (const [observer, reference] of this.#frameObservers) {
      const page = reference.deref()
      if (!page?.defaultView) this.#frameObservers.delete(observer)
      else if (observer.takeRecords().length > 0) this.#noteFrame(page)
    }
    return this.#clock
  }

  stop(): void {
    for (const observer of [this.#observer, ...this.#frameObservers.keys()]) observer.disconnect()
    this.#ending.abort()
  }

  #observe(root: Document | ShadowRoot): void {
    if (this.#observed.has(root)) return
    this.#observed.add(root)
    const page = root.ownerDocument ?? root
    const observer = page === document ? this.#observer : this.#observerOfFrame(new WeakRef(page))
    observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true })
    const options = { capture: true, passive: true, signal: this.#ending.signal }
    for (const type of CHANGING_EVENTS) root.addEventListener(type, this.#onEvent, options)
  }

  #observerOfFrame(page: WeakRef<Document>): MutationObserver {
    const observer = new MutationObserver(() => this.#noteFrame(page.deref()))
    this.#frameObservers.set(observer, page)
    return observer
  }

  readonly #onEvent = ({ target }: Event): void => {
    this.#clock++
    this.#forget((target as Partial<Document>).scrollingElement ?? (target as Node))
    this.onChange()
  }

  #note(records: MutationRecord[]): void {
    if (records.length === 0) return
    this.#clock++
    for (const { type, target, addedNodes } of records) {
      this.#forget(target)
      if (type === 'childList') for (const node of addedNodes) this.#addedAt.set(node, this.#clock)
    }
    this.onChange()
  }

  #noteFrame(page: Document | undefined): void {
    if (!page?.documentElement) return
    this.#forget(page.documentElement)
    this.#addedAt.set(page.documentElement, ++this.#clock)
    this.onChange()
  }

  /**
   * Drops the cached snapshots of a node and its ancestors. If a node has no snapshot, none of its ancestors has one.
   */
  #forget(changed: Node): void {
    let node =
      isElement(changed) || changed.nodeType === Node.DOCUMENT_FRAGMENT_NODE ? changed : picturedAround(changed)
    while (node && this.#kept.delete(node)) node = picturedAround(node)
  }

  #catchUp(withCanvases: boolean): void {
    this.countChanges()
    for (const reference of this.#withHiddenState) {
      const node = reference.deref()
      if (!node) this.#withHiddenState.delete(reference)
      if (!node?.isConnected) continue
      const tag = (node as Partial<Element>).localName
      const isSame =
        tag === 'canvas' ? !withCanvases : this.#hiddenStates.get(node) === hiddenStateOf(node, this.#context)
      if (isSame) continue
      this.#forget(node)
      if (tag === 'select') this.#addedAt.set(node, ++this.#clock)
    }
  }

  /** Returns undefined if the deadline has passed. A cached snapshot from before `validSince` is not used. */
  #read(node: Pictured, validSince: number): Snapshot | undefined {
    const since = Math.max(validSince, this.#addedAt.get(node) ?? 0)
    const kept = this.#kept.get(node)
    if (kept && kept.readAt >= since) return kept.snapshot
    this.#kept.delete(node)
    if (this.#deadline < Infinity && now() > this.#deadline) return undefined

    if (!isElement(node) || node.localName === 'html') this.#observe(isElement(node) ? node.ownerDocument : node)
    const reading = isElement(node) ? readElement(node, this.#context) : undefined
    const children = reading?.content ?? this.#readChildren(node, since)
    if (!children) return undefined
    const snapshot = snapshotOf(reading?.tag ?? SHADOW_ROOT, reading?.attributes, children, reading?.late)
    this.#kept.set(node, { snapshot, readAt: this.#clock })

    const state = hiddenStateOf(node, this.#context)
    if (state !== undefined && !this.#hiddenStates.has(node)) this.#withHiddenState.add(new WeakRef(node))
    if (state !== undefined) this.#hiddenStates.set(node, state)
    return snapshot
  }

  #readChildren(node: Pictured, since: number): (string | Snapshot)[] | undefined {
    const { localName: tag, shadowRoot, contentDocument } = node as Partial<HTMLIFrameElement>
    const children: (string | Snapshot)[] = []
    const add = (inner: Pictured) => {
      const snapshot = this.#read(inner, since)
      return !!snapshot && children.push(snapshot) > 0
    }
    if (tag === 'iframe')
      return !contentDocument?.documentElement || add(contentDocument.documentElement) ? children : undefined
    if (shadowRoot && !add(shadowRoot)) return undefined
    for (let child = node.firstChild; child; child = child.nextSibling) {
      if (isElement(child)) {
        const isLeftOut =
          tag === 'head' ? isUnshown(child) && child.localName !== 'link' : child.hasAttribute(OWN_ELEMENT)
        if (!isLeftOut && !add(child)) return undefined
      } else if (child.nodeType === Node.TEXT_NODE && tag !== 'head') {
        // React puts each value into a text node of its own, and the redactor must see the whole text.
        const before = typeof children.at(-1) === 'string' ? (children.pop() as string) : ''
        children.push(before + child.nodeValue!)
      }
    }
    const adopter = tag === 'html' ? node.ownerDocument : tag === undefined ? (node as ShadowRoot) : undefined
    for (const sheet of adopter?.adoptedStyleSheets ?? []) {
      const { attributes, late } = readSheet(sheet, node.baseURI, this.#context)
      children.push(snapshotOf('style', attributes, [], late))
    }
    return children
  }
}
