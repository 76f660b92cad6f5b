import { findFiber, providedBy } from '../shared/fibers.ts'
import type { ReactViews } from '../shared/react-views.ts'
import { withoutBase, type RouterEntry } from '../url-routers/entries.ts'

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

export function urlOf(to: To): string {
  return typeof to === 'string' ? to : `${to.pathname ?? ''}${to.search ?? ''}${to.hash ?? ''}`
}

export function placeOf(location: RouterLocation, basename: string): RouterEntry {
  return { url: withoutBase(urlOf(location), basename), key: location.key }
}

/** Returns the router's index for the browser's current entry, if that entry belongs to `location`. */
export function indexInBrowser({ key }: RouterLocation): number | undefined {
  const state = globalThis.history?.state as { idx?: unknown; key?: unknown } | null | undefined
  return typeof state?.idx === 'number' && (state.key ?? 'default') === key ? state.idx : undefined
}

/**
 * Returns a function that gives the index of the browser's current entry. The function gives undefined if `location`
 * belongs to an in-memory history.
 */
export function browserIndexFor(location: RouterLocation): () => number | undefined {
  const isInBrowser = indexInBrowser(location) !== undefined
  return () => (isInBrowser ? ((history.state as { idx?: number | null } | null)?.idx ?? undefined) : undefined)
}

/** Whether the page shows the entry `place`. Also true if the router has rendered nothing. */
export function isShowing(views: ReactViews, place: RouterEntry): boolean {
  const top = views.top()
  const provider = top && findFiber(top, (fiber) => !!providedBy(fiber)?.navigationType)
  const shown = provider && (providedBy(provider)!.location as RouterLocation)
  return !shown || (shown.key === place.key && urlOf(shown) === place.url)
}
