import type { Entry } from '../entries/entry.ts'

/** The scroll offsets of each scrolled element, by CSS selector. */
type Positions = Record<string, readonly [left: number, top: number]>

/** An entry's scroll positions and URL at the time when the user left it. */
export type SavedScroll = readonly [entryId: number, url: string, positions: Positions]

/** Browsers keep about this many history entries. */
const MAX_PLACES = 50
/** How long to keep trying to scroll while the content is loading. */
const PATIENCE_MS = 15_000

/**
 * Returns a selector that starts at the route of the element's nearest node. Node ids and the set of running tabs
 * differ after a reload, so the selector cannot rely on them.
 */
function selectorOf(element: Element): string {
  const { parentElement } = element
  const route = element.getAttribute('data-route')
  if (route) return `[data-route=${CSS.escape(route)}]`
  return parentElement
    ? `${selectorOf(parentElement)}>:nth-child(${[...parentElement.children].indexOf(element) + 1})`
    : ':root'
}

/** Returns the frontmost match, ignoring covered screens and screens that are animating out. */
function findShown(selector: string): Element | undefined {
  return [...document.querySelectorAll(`:is(${selector})`)].findLast((one) => !one.closest('[hidden],[data-ghost]'))
}

/**
 * Saves and restores the scroll positions of screens and the elements in them, which a browser does only for the
 * document. `places` is ordered newest first.
 */
export function createScroll(signal: AbortSignal, places: readonly SavedScroll[]) {
  /**
   * Each element's scroll position at the last frame. Reading the element instead would force a layout, and after a
   * native jump to a fragment the element has already moved.
   */
  const known = new WeakMap<Element, Positions[string]>()
  const selectors = new Set<string>()
  let current: Entry | undefined
  /** False from a change of entry until the next frame, while the page may still show the previous entry. */
  let isDrawn = false
  /** The scroll positions that are still to be restored, once their content has loaded. */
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

  /**
   * Call when `entry` is about to be shown. Restores its scroll positions if the user has been there before, and
   * otherwise scrolls to `fragment`.
   */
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
