import { safely } from '../../agent/safely.ts'
import { findFiber, providedBy } from '../shared/fibers.ts'
import type { Views } from '../shared/views.ts'
import { withoutBase, type Place } from '../url/entries.ts'

export interface Path {
  pathname: string
  search: string
  hash: string
}

export interface RouterLocation extends Path {
  key: string
  state: unknown
}

export type To = string | Partial<Path>

const REFRESH_DELAY = 50
// Taken now, so that a replay does not wait for it.
const { setTimeout, clearTimeout } = globalThis

export function urlOf(to: To): string {
  return typeof to === 'string' ? to : `${to.pathname ?? ''}${to.search ?? ''}${to.hash ?? ''}`
}

export function placeOf(location: RouterLocation, basename: string): Place {
  return { url: withoutBase(urlOf(location), basename), key: location.key }
}

/** The number that the router gave the browser's current entry, if that is the entry of `location`. */
export function indexInBrowser({ key }: RouterLocation): number | undefined {
  const state = globalThis.history?.state as { idx?: unknown; key?: unknown } | null | undefined
  return typeof state?.idx === 'number' && (state.key ?? 'default') === key ? state.idx : undefined
}

/** A function that gives the number of the browser's current entry, or nothing if `location` is of a history in memory. */
export function browserIndexFor(location: RouterLocation): () => number | undefined {
  const isInBrowser = indexInBrowser(location) !== undefined
  return () => (isInBrowser ? ((history.state as { idx?: number | null } | null)?.idx ?? undefined) : undefined)
}

/** Whether the page shows the entry `place`, or nothing at all. */
export function isShowing(views: Views, place: Place): boolean {
  const top = views.top()
  const provider = top && findFiber(top, (fiber) => !!providedBy(fiber)?.navigationType)
  const shown = provider && (providedBy(provider)!.location as RouterLocation)
  return !shown || (shown.key === place.key && urlOf(shown) === place.url)
}

/** Version 6 has flags for what version 7 always does, or before 6.21 no flags here at all. */
export function checkVersion(future: unknown): void {
  if (!future || 'v7_relativeSplatPath' in Object(future))
    throw new Error('This is React Router 6 or older. The adapter needs version 7 or later.')
}

/** Calls `refresh` soon after the page has changed, since any render may bring or take a `<Routes>`. Returns its own undo. */
export function watchPage(refresh: () => void): () => void {
  if (typeof document === 'undefined') return () => {}
  let timer: ReturnType<typeof setTimeout> | undefined
  const observer = new MutationObserver(() => {
    timer ??= setTimeout(() => {
      timer = undefined
      safely(refresh)
    }, REFRESH_DELAY)
  })
  observer.observe(document, { childList: true, subtree: true })
  return () => {
    observer.disconnect()
    clearTimeout(timer)
  }
}
