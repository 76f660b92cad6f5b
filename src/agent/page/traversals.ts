import { listen } from './listen.ts'

/** The browser's Navigation API, where it has one. */
export const browserNavigation = () => (globalThis.navigation?.currentEntry ? navigation : undefined)

/** How this page was loaded. */
export const pageLoad = () => performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined

/**
 * Reports a change of the URL's fragment, as from a plain link, before the router is notified. Returns a function that
 * stops listening.
 */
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
 * Reports how far the browser has moved in its history, before the router is notified and React renders. A `popstate`
 * listener would be too late, because a window's listeners run in the order in which they were added. Returns a
 * function that stops listening.
 */
export function beforePopState(listener: (delta: number) => void): () => void {
  return listen(browserNavigation(), {
    currententrychange: ({ navigationType, from }) =>
      navigationType === 'traverse' && listener(navigation.currentEntry!.index - from.index),
  })
}

/** The `info` of a reload by which a replay loads another address. Its cause is reported as a page load. */
export const STANDS_FOR_LOAD = 'navscope:load'
