/*
 * Searches of the whole document. Recording one action takes about ten of them, which on a large page delays the app's
 * own handler by a third of a frame. So while a recording runs, the results are kept until the document changes, and
 * the searches are then run again in idle time.
 */
import { now, pause, whenIdle } from '../../bridge/clock.ts'
import { patch, undoAll } from '../../core/patch.ts'

/** In milliseconds. The searches are not run again while the document keeps changing. */
const QUIET = 60
/** A selector that is given to `selectAll` may test only these attributes. */
const ATTRIBUTES = ['role', 'type', 'name', 'open']

/** Exists only while results are kept. It reports a removal before any collection, so no removed element is held. */
let observer: MutationObserver | undefined
const results = new Map<string, unknown>()
const searches = new Map<string, () => unknown>()
let changedAt: number | undefined

/** Returns the result of `search`, which may depend only on the document's nodes, their text and `ATTRIBUTES`. */
export function searchPage<Result>(key: string, search: () => Result): Result {
  if (!observer) return search()
  if (observer.takeRecords().length > 0) onChange()
  searches.set(key, search)
  if (!results.has(key)) results.set(key, search())
  return results.get(key) as Result
}

const selectIn = (root: ParentNode, selector: string) => [...root.querySelectorAll(selector)]

export function selectAll<Found extends Element>(selector: string, root: ParentNode = document): readonly Found[] {
  // The search is stored, so it must not capture `root`, which may be an element.
  const found =
    root === document ? searchPage(selector, selectIn.bind(undefined, document, selector)) : selectIn(root, selector)
  return found as Found[]
}

function onChange(): void {
  results.clear()
  const isWaiting = changedAt !== undefined
  changedAt = now()
  if (!isWaiting) void searchAgain()
}

async function searchAgain(): Promise<void> {
  do await pause(QUIET)
  while (now() - changedAt! < QUIET)
  changedAt = undefined
  whenIdle(() => {
    for (const [key, search] of observer ? searches : []) searchPage(key, search)
  })
}

/** Keeps the results of searches in this window. Returns a function that stops that. */
export function keepSearchResults(): () => void {
  const own = new MutationObserver(onChange)
  own.observe(document, { subtree: true, childList: true, characterData: true, attributeFilter: ATTRIBUTES })
  observer = own
  results.clear()
  function stop(): void {
    own.disconnect()
    if (observer === own) observer = undefined
    results.clear()
  }
  return undoAll(
    stop,
    // No observer is told of a new shadow root.
    patch(Element.prototype, 'attachShadow', (attach, options) => {
      onChange()
      return attach(options)
    }),
  )
}
