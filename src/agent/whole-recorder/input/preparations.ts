import { now } from '../../../bridge/clock.ts'
import type { Point } from '../../../recording/whole/actions.ts'
import { OWN_ELEMENT } from '../../inspection/highlight.ts'
import { listenToWindow } from '../../page/listen.ts'
import { controlAround, isInside, lineOf, positionIn, sourceOf } from '../../targets/elements.ts'
import { isShownByHover } from './hover-rules.ts'

/** A scroll or a hover, which becomes a step only if the next action turns out to need it. */
export interface Preparation {
  element: Element
  /** The position that the element was scrolled to. Absent for a hover. */
  to?: Point
  /** For a hover, where the pointer was in the element if that matters. */
  position?: Point
  at: number
}

/** In milliseconds. A menu that opens later than this after a hover is assumed to have another cause. */
const HOVER_DELAY = 1_000
const REMEMBERED = 50
/**
 * In milliseconds. A change within `AT_ONCE` of a hover counts as caused by the hover, and a change within
 * `AFTER_ACTION` of an action counts as caused by the action.
 */
const [AT_ONCE, AFTER_ACTION] = [50, 300]

/** Tells which scrolls and hovers since the last action have had an effect that a replay needs. */
export class Preparations {
  #hovers: Preparation[] = []
  #scrolls: (Preparation & { extent: number; direction: number })[] = []
  readonly #scrollTops = new WeakMap<Element, number>()
  /**
   * The hovers during which the app set a timer or made a request, with how long the pointer must stay for the effect.
   */
  readonly #reactions = new Map<Preparation, number>()
  /** When each node was added or changed, and the hover at that time if the pointer had just moved. */
  #changes = new WeakMap<Node, { at: number; hover: Preparation | undefined }>()
  #answeredAt = -Infinity
  #hasNavigated = false
  #hasWheeled = false
  #pointer = ''
  #lastMove: (Pick<MouseEvent, 'clientX' | 'clientY'> & { source: Element | undefined; at: number }) | undefined
  #actedAt = -Infinity
  #changeCount = 0
  /** The nodes that each hover added to the page immediately. */
  #added = new Map<Preparation, Node[]>()
  /** Whether the user's own scrolling has made the app add content or make a request. */
  #hasScrollActed = false
  readonly #observer = new MutationObserver((records) => this.#note(records))
  readonly #unlisten = listenToWindow({
    pointerover: (event) => this.#onHover(event),
    pointermove: (event) => this.#onMove(event),
    scroll: ({ target }) => this.#onScroll(target instanceof Element ? target : document.documentElement),
    // A frame or a popup starts with an empty document, and the real document then reuses the same window.
    DOMContentLoaded: () => this.#observe(),
    wheel: () => {
      this.#hasWheeled = true
    },
    touchmove: () => {
      this.#hasWheeled = true
    },
  })

  constructor() {
    this.#observe()
  }

  #observe(): void {
    const attributeFilter = ['hidden', 'open', 'style']
    this.#observer.observe(document, {
      subtree: true,
      childList: true,
      characterData: true,
      attributeFilter,
      attributeOldValue: true,
    })
  }

  sawAnswer(): void {
    this.#answeredAt = now()
  }

  /**
   * Call this when the app starts work that takes effect after `delay`. If a hover event is being handled, the work
   * counts as an effect of that hover.
   */
  sawReaction(delay: number): void {
    // Deprecated, but nothing else tells a callee which event is being handled.
    const { type = '' } = (globalThis as { event?: Event }).event ?? {}
    const hover = this.#hovers.at(-1)
    if (hover && /^(mouse|pointer)(over|out|enter)$/.test(type) && now() - hover.at < AT_ONCE)
      this.#reactions.set(hover, Math.min(delay, this.#reactions.get(hover) ?? Infinity))
  }

  sawRequest(): void {
    this.#hasScrollActed ||= this.#hasWheeled && this.#scrolls.length > 0
  }

  /** How often content has been added to the page, removed or rewritten. */
  countChanges(): number {
    this.#note(this.#observer.takeRecords())
    return this.#changeCount
  }

  /** Call this on a navigation. A router scrolls by itself, and such a scroll must not be recorded. */
  sawNavigation(): void {
    this.#hasNavigated = true
  }

  sawScrollbar(): void {
    this.#hasWheeled = true
  }

  /** Returns, in order, the scrolls and hovers that an action on `target` needs, and forgets the rest. */
  takeFor(target: Element): Preparation[] {
    this.#note(this.#observer.takeRecords())
    const line = lineOf(target)
    const changes = [...target.childNodes, ...line].flatMap((node) => this.#changes.get(node) ?? [])
    const scrolls = this.#scrolls.filter(({ element }) => line.includes(element))
    const isScrolledIn = changes.some(({ at }) => at >= (scrolls[0]?.at ?? Infinity))
    const opened = line
      .flatMap((one) => this.#changes.get(one)?.hover ?? [])
      .filter(({ element }) => !isInside(element, target))
    const styled = line
      .filter(isShownByHover)
      .flatMap((shown) => this.#hovers.findLast(({ element }) => !isInside(element, shown)) ?? [])
    // A tooltip disappears when the pointer leaves. Content that stays shows that the hover changed the app's state.
    const lasting = [...this.#added].flatMap(([hover, nodes]) =>
      !isInside(target, hover.element) &&
      !hover.element.matches(':hover') &&
      nodes.some(({ isConnected }) => isConnected)
        ? hover
        : [],
    )
    const restedOn = this.#hovers.filter((hover, at) => {
      const rest = (this.#hovers[at + 1]?.at ?? now()) - hover.at
      return rest >= Math.max(this.#reactions.get(hover) ?? Infinity, AFTER_ACTION) && !isInside(target, hover.element)
    })
    return this.#take([...(isScrolledIn ? scrolls : opened), ...styled, ...lasting, ...restedOn])
  }

  /** Returns the scrolls and the hover that may have caused an error which has just occurred. */
  takeForError(): Preparation[] {
    const [at, move] = [now(), this.#lastMove]
    const isByMove =
      !!move?.source &&
      move.at > Math.max(this.#answeredAt, this.#actedAt) &&
      (at - move.at < AT_ONCE || (at - move.at < HOVER_DELAY && move.at - this.#actedAt > AFTER_ACTION))
    this.#hasScrollActed ||= this.#hasWheeled
    if (!isByMove) return this.#hasScrollActed ? this.#take([]) : []
    const element = controlAround(move.source!)
    return this.#take([{ element, at: move.at, position: positionIn(element, move) }])
  }

  #take(wanted: Preparation[]): Preparation[] {
    const needed = [...new Set([...wanted, ...(this.#hasScrollActed ? this.#scrolls : [])])]
    this.#actedAt = now()
    this.#added.clear()
    this.#reactions.clear()
    this.#lastMove = undefined
    this.#hovers = []
    this.#scrolls = []
    this.#changes = new WeakMap()
    this.#hasNavigated = false
    this.#hasWheeled = false
    this.#hasScrollActed = false
    const connected = needed.filter(({ element }) => element.isConnected).sort((a, b) => a.at - b.at)
    return connected.map(({ element, at, to, position }) => ({
      element,
      at,
      ...(to && { to }),
      ...(position && { position }),
    }))
  }

  stop(): void {
    this.#observer.disconnect()
    this.#unlisten()
  }

  #onMove(event: PointerEvent): void {
    const { clientX, clientY, buttons } = event
    this.#pointer = `${clientX} ${clientY}`
    this.#lastMove = buttons ? undefined : { clientX, clientY, source: sourceOf(event), at: now() }
  }

  #onHover(event: PointerEvent): void {
    // `pointerover` also fires when an element appears under a pointer that has not moved. That is not a hover.
    const source = this.#pointer === `${event.clientX} ${event.clientY}` ? undefined : sourceOf(event)
    const element = source && !(source instanceof HTMLIFrameElement) ? controlAround(source) : undefined
    if (element)
      this.#lastMove = event.buttons ? undefined : { clientX: event.clientX, clientY: event.clientY, source, at: now() }
    if (!element || event.buttons || element === this.#hovers.at(-1)?.element || element === document.documentElement)
      return
    if (this.#hovers.push({ element, at: now() }) > REMEMBERED) this.#reactions.delete(this.#hovers.shift()!)
  }

  #onScroll(element: Element): void {
    const isNew = lineOf(element).some((one) => this.#changes.has(one))
    if (!this.#hasWheeled && (this.#hasNavigated || isNew)) return
    const to = { x: Math.round(element.scrollLeft), y: Math.round(element.scrollTop) }
    const last = this.#scrolls.at(-1)
    const top = element.scrollHeight - element.clientHeight
    const from = this.#scrollTops.get(element) ?? 0
    const direction = Math.sign(to.y - from)
    this.#scrollTops.set(element, to.y)
    // An app may react with no visible change when the user scrolls to the end, for example of its terms of service.
    this.#hasScrollActed ||= this.#hasWheeled && top > 0 && to.y >= top - 1
    // Scrolls are merged, with two exceptions. A list needs one scroll for each time that it grew, and a change of
    // direction must keep the furthest position.
    const goesOn = last?.element === element && direction * last.direction >= 0
    if (goesOn && Math.abs(last.extent - element.scrollHeight) < element.clientHeight / 4) last.to = to
    else if (this.#scrolls.length < REMEMBERED)
      this.#scrolls.push({ element, to, at: now(), extent: element.scrollHeight, direction })
  }

  #sawContent(nodes: Node[], hover: Preparation | undefined): void {
    this.#changeCount++
    this.sawRequest()
    // Nodes in the head, such as a router's prefetch links and a library's styles, are not visible to the user.
    const shown = hover ? nodes.filter((node) => !document.head?.contains(node)) : []
    if (hover && shown.length > 0)
      this.#added.set(hover, [...(this.#added.get(hover) ?? []), ...shown].slice(0, REMEMBERED))
  }

  #note(records: MutationRecord[]): void {
    const [at, last] = [now(), this.#hovers.at(-1)]
    const isByHover = last && at - last.at < HOVER_DELAY && last.at > this.#answeredAt && !this.#hasNavigated
    const change = { at, hover: isByHover ? last : undefined }
    const isAtOnce = isByHover && at - last.at < AT_ONCE && last.at - this.#actedAt > AFTER_ACTION
    for (const { type, target, addedNodes, removedNodes, attributeName, oldValue } of records) {
      const node = addedNodes[0] ?? removedNodes[0]
      if (node instanceof Element && node.hasAttribute(OWN_ELEMENT)) continue
      if (type !== 'attributes')
        this.#sawContent(type === 'childList' ? [...addedNodes] : [target], isAtOnce ? last : undefined)
      if (type === 'childList') for (const added of addedNodes) this.#changes.set(added, change)
      else if (type === 'characterData') this.#changes.set(target, { at, hover: undefined })
      else if (attributeName !== 'style' || /display: none|visibility: hidden/.test(oldValue ?? ''))
        this.#changes.set(target, change)
    }
  }
}
