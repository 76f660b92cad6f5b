import type { Entry } from '../entries/entry.ts'

/** By a selector for each scroller, how far it is from its left and its top. */
type Positions = Record<string, readonly [left: number, top: number]>

/** Where an entry was scrolled to when the user left it, and the URL that it had then. */
export type Place = readonly [entryId: number, url: string, positions: Positions]

/** Browsers keep about as many entries. */
const MAX_PLACES = 50
/** How long content may take to arrive. */
const PATIENCE_MS = 15_000

/** It starts from the nearest node, as the ids of nodes and the tabs that are running differ after a reload. */
function selectorOf(element: Element): string {
  const { parentElement } = element
  const route = element.getAttribute('data-route')
  if (route) return `[data-route=${CSS.escape(route)}]`
  return parentElement
    ? `${selectorOf(parentElement)}>:nth-child(${[...parentElement.children].indexOf(element) + 1})`
    : ':root'
}

/** The frontmost match that is not in a covered screen, nor in one that is leaving. */
function findShown(selector: string): Element | undefined {
  return [...document.querySelectorAll(`:is(${selector})`)].findLast((one) => !one.closest('[hidden],[data-ghost]'))
}

/** Does for screens and the scrollers in them what a browser does only for the document. `places` has the latest first. */
export function createScroll(signal: AbortSignal, places: readonly Place[]) {
  /** As of the last frame. To ask the element would force a layout, and a native jump has moved it already. */
  const known = new WeakMap<Element, Positions[string]>()
  const selectors = new Set<string>()
  let current: Entry | undefined
  /** False from a change of entry until the next frame, while the page may still show the entry before. */
  let isDrawn = false
  /** What is still to be scrolled, once its content is there. */
  let unreached: Positions = {}
  let frame = 0

  const options = { signal, capture: true, passive: true }
  addEventListener('scroll', note, options)
  for (const type of ['wheel', 'pointerdown', 'keydown']) addEventListener(type, () => seek({}), options)

  function note({ target }: Event): void {
    if (!(target instanceof Element)) return
    if (!known.has(target)) selectors.add(selectorOf(target))
    known.set(target, [target.scrollLeft, target.scrollTop])
  }

  /** Call while the page still shows the entry that the user may be leaving. */
  function remember(): void {
    if (!current || !isDrawn) return
    const { id, url } = current
    const positions: Positions = {}
    for (const selector of selectors) {
      const position = known.get(findShown(selector)!)
      if (position) positions[selector] = position
    }
    const others = places.filter(([other]) => other !== id).slice(0, MAX_PLACES)
    places = [[id, url, { ...positions, ...unreached }], ...others]
  }

  /** `entry` is on its way to the page. If the user has been there, it is scrolled as it was, and else to `fragment`. */
  function follow(entry: Entry, fragment?: string): void {
    const isOther = entry.id !== current?.id
    current = entry
    if (!isOther) return
    isDrawn = false
    const positions = places.find(([id, url]) => id === entry.id && url === entry.url)?.[2]
    const wanted: Positions = {}
    if (positions) for (const selector of selectors) wanted[selector] = [0, 0]
    seek({ ...wanted, ...positions }, positions ? '' : fragment)
  }

  function seek(wanted: Positions, fragment = ''): void {
    const deadline = Date.now() + PATIENCE_MS
    const attempt = () => {
      isDrawn = true
      for (const [selector, [left, top]] of Object.entries(wanted)) {
        const element = findShown(selector)
        element?.scrollTo({ left, top, behavior: 'instant' })
        if (Math.hypot(left - (element?.scrollLeft ?? 0), top - (element?.scrollTop ?? 0)) < 2) delete wanted[selector]
      }
      const target = fragment && findShown(`#${CSS.escape(fragment)},a[name=${CSS.escape(fragment)}]`)
      if (target) target.scrollIntoView()
      else if (Date.now() < deadline && (fragment || Object.keys(wanted)[0])) frame = requestAnimationFrame(attempt)
    }
    unreached = wanted
    cancelAnimationFrame(frame)
    frame = requestAnimationFrame(attempt)
  }

  return { remember, follow, jump: (fragment: string) => seek({}, fragment), places: () => places }
}
