import { now } from '../../bridge/clock.ts'
import type { Point } from '../../recording/whole/actions.ts'
import { listenToWindow } from '../listen.ts'
import { controlAround, isInside, lineOf, sourceOf } from '../targets/elements.ts'
import { isShownByHover } from './hover-rules.ts'

/** A scroll or a hover, which becomes a step only if the next action turns out to need it. */
export interface Preparation {
  element: Element
  /** Where it was scrolled to. Absent for a hover. */
  to?: Point
  at: number
}

/** A menu that opens later than this after the pointer has come is taken to have another cause. */
const HOVER_DELAY = 1_000
const REMEMBERED = 50

/** Tells which scrolls and hovers have brought an element onto the page since the last action. */
export class Preparations {
  #hovers: Preparation[] = []
  #scrolls: (Preparation & { extent: number })[] = []
  /** When each node came or changed, and what was under the pointer if that had just moved. */
  #changes = new WeakMap<Node, { at: number; hover: Preparation | undefined }>()
  #answeredAt = -Infinity
  #hasNavigated = false
  #hasWheeled = false
  #pointer = ''
  readonly #observer = new MutationObserver((records) => this.#note(records))
  readonly #unlisten = listenToWindow({
    pointerover: (event) => this.#onHover(event),
    pointermove: ({ clientX, clientY }) => (this.#pointer = `${clientX} ${clientY}`),
    scroll: ({ target }) => this.#onScroll(target instanceof Element ? target : document.documentElement),
    wheel: () => (this.#hasWheeled = true),
    touchmove: () => (this.#hasWheeled = true),
  })

  constructor() {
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

  /** A router scrolls by itself. */
  sawNavigation(): void {
    this.#hasNavigated = true
  }

  sawScrollbar(): void {
    this.#hasWheeled = true
  }

  /** Those that `target` needs, in their order. The rest are forgotten. */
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
    const needed = [...new Set([...(isScrolledIn ? scrolls : opened), ...styled])]
    this.#hovers = []
    this.#scrolls = []
    this.#changes = new WeakMap()
    this.#hasNavigated = this.#hasWheeled = false
    return needed.filter(({ element }) => element.isConnected).sort((a, b) => a.at - b.at)
  }

  stop(): void {
    this.#observer.disconnect()
    this.#unlisten()
  }

  #onHover(event: PointerEvent): void {
    // What appears under a pointer that stands still is told of too.
    const source = this.#pointer === `${event.clientX} ${event.clientY}` ? undefined : sourceOf(event)
    const element = source && controlAround(source)
    if (!element || element === this.#hovers.at(-1)?.element || element === document.documentElement) return
    if (this.#hovers.push({ element, at: now() }) > REMEMBERED) this.#hovers.shift()
  }

  #onScroll(element: Element): void {
    const isNew = lineOf(element).some((one) => this.#changes.has(one))
    if (!this.#hasWheeled && (this.#hasNavigated || isNew)) return
    const to = { x: Math.round(element.scrollLeft), y: Math.round(element.scrollTop) }
    const last = this.#scrolls.at(-1)
    // A list that has grown must be scrolled once for each time that it did.
    if (last?.element === element && Math.abs(last.extent - element.scrollHeight) < element.clientHeight / 4)
      last.to = to
    else if (this.#scrolls.length < REMEMBERED)
      this.#scrolls.push({ element, to, at: now(), extent: element.scrollHeight })
  }

  #note(records: MutationRecord[]): void {
    const [at, last] = [now(), this.#hovers.at(-1)]
    const isByHover = last && at - last.at < HOVER_DELAY && last.at > this.#answeredAt && !this.#hasNavigated
    const change = { at, hover: isByHover ? last : undefined }
    for (const { type, target, addedNodes, attributeName, oldValue } of records) {
      if (type === 'childList') for (const node of addedNodes) this.#changes.set(node, change)
      else if (type === 'characterData') this.#changes.set(target, { at, hover: undefined })
      else if (attributeName !== 'style' || /display: none|visibility: hidden/.test(oldValue ?? ''))
        this.#changes.set(target, change)
    }
  }
}
