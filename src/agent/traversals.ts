/** As much of the browser's Navigation API as the adapters use. */
interface BrowserNavigation extends EventTarget {
  currentEntry: { index: number; key: string } | null
  /** How this document was reached. `from` is null for an entry of another origin. */
  activation?: { navigationType: string; from: object | null } | null
  entries(): { url: string | null; sameDocument: boolean }[]
}

/** A `currententrychange` event. Its type is null where only the entry's state was changed. */
export interface EntryChange extends Event {
  navigationType: string | null
  from: { index: number }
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
    const { navigationType, from } = event as EntryChange
    if (navigationType === 'traverse') listener(navigation!.currentEntry!.index - from.index)
  }
  navigation?.addEventListener('currententrychange', onChange)
  return () => navigation?.removeEventListener('currententrychange', onChange)
}
