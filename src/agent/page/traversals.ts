import { listen } from './listen.ts'

/** The browser's Navigation API, where it has one. */
export const browserNavigation = () => (globalThis.navigation?.currentEntry ? navigation : undefined)

/** How this page was loaded. */
export const pageLoad = () => performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined

/** Tells of a new fragment, as from a plain link to one, before the router hears of it. Returns its own undo. */
export function beforeHashChange(listener: () => void): () => void {
  let isNewFragment = false
  return listen(browserNavigation(), {
    navigate: ({ hashChange, navigationType }) => {
      isNewFragment = hashChange && navigationType !== 'traverse'
    },
    currententrychange: () => isNewFragment && listener(),
  })
}

/**
 * Tells how far the browser has moved in its history, before the router hears of it and React renders. A `popstate`
 * listener would be too late: those of a window run in the order in which they were added. Returns its own undo.
 */
export function beforePopState(listener: (delta: number) => void): () => void {
  return listen(browserNavigation(), {
    currententrychange: ({ navigationType, from }) =>
      navigationType === 'traverse' && listener(navigation.currentEntry!.index - from.index),
  })
}
