/* Which tabs the toolbar button is recording. Each has a red badge for as long, so that nobody is recorded unawares. */

const keyOf = (tabId: number) => `recorded ${tabId}`

/** The origin of the app that is being recorded in a tab, if one is. */
export async function recordedOrigin(tabId: number): Promise<string | undefined> {
  return (await chrome.storage.session.get(keyOf(tabId)))[keyOf(tabId)] as string | undefined
}

/** Chrome clears a tab's badge with each page that the tab loads. */
export async function showBadge(tabId: number): Promise<void> {
  const text = (await recordedOrigin(tabId)) ? 'REC' : ''
  await chrome.action.setBadgeText({ tabId, text })
  if (text) await chrome.action.setBadgeBackgroundColor({ tabId, color: '#d93025' })
}

/** With no origin, the tab's recording has ended. */
export async function setRecordedOrigin(tabId: number, origin: string | undefined): Promise<void> {
  await (origin ? chrome.storage.session.set({ [keyOf(tabId)]: origin }) : chrome.storage.session.remove(keyOf(tabId)))
  await showBadge(tabId)
}
