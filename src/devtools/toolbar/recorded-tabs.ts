/*
 * Tracks the tabs that the toolbar button is recording. Each such tab has a red badge, so that nobody is recorded
 * without knowing.
 */

const keyOf = (tabId: number) => `recorded ${tabId}`

/** Returns the origin of the app that is being recorded in a tab, or undefined if the tab is not being recorded. */
export async function recordedOrigin(tabId: number): Promise<string | undefined> {
  return (await chrome.storage.session.get(keyOf(tabId)))[keyOf(tabId)] as string | undefined
}

/** Sets a tab's badge. Call this after each page load too, because Chrome then clears the badge. */
export async function showBadge(tabId: number): Promise<void> {
  const text = (await recordedOrigin(tabId)) ? 'REC' : ''
  await chrome.action.setBadgeText({ tabId, text })
  if (text) await chrome.action.setBadgeBackgroundColor({ tabId, color: '#d93025' })
}

/** Pass undefined as `origin` when the tab's recording has ended. */
export async function setRecordedOrigin(tabId: number, origin: string | undefined): Promise<void> {
  await (origin ? chrome.storage.session.set({ [keyOf(tabId)]: origin }) : chrome.storage.session.remove(keyOf(tabId)))
  await showBadge(tabId)
}
