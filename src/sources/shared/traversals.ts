/** As much of the browser's Navigation API as the adapters use. */
interface BrowserNavigation extends EventTarget {
  currentEntry: { index: number } | null
  entries(): { url: string | null; sameDocument: boolean }[]
}

export function browserNavigation(): BrowserNavigation | undefined {
  const { navigation } = globalThis as { navigation?: BrowserNavigation }
  return navigation?.currentEntry ? navigation : undefined
}

/**
 * Tells how far the browser has moved in its history, before the router hears of it and React renders. A `popstate`
 * listener would be too late: those of a window run in the order in which they were added. Returns its own undo.
 */
export function beforePopState(listener: (delta: number) => void): () => void {
  const navigation = browserNavigation()
  const onChange = (event: Event) => {
    const { navigationType, from } = event as Event & { navigationType: string | null; from: { index: number } }
    if (navigationType === 'traverse') listener(navigation!.currentEntry!.index - from.index)
  }
  navigation?.addEventListener('currententrychange', onChange)
  return () => navigation?.removeEventListener('currententrychange', onChange)
}
