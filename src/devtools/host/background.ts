// The extension's service worker. A panel cannot clean up while it closes, so the worker restores the tab that the
// panel used for a replay. The worker also keeps the badge on a tab that is being recorded.
import { WHOLE_PAGE } from '../../bridge/page-symbols.ts'
import { showBadge } from '../toolbar/recorded-tabs.ts'
import { writeCookies } from './borrowed-cookies.ts'
import { setRequestRules } from './request-rules.ts'
import type { Debt } from './tab-keeper.ts'

/** Runs in the page. */
function leaveReplay(key: string): unknown {
  return (Reflect.get(globalThis, Symbol.for(key)) as { leaveReplay(): unknown } | undefined)?.leaveReplay()
}

async function giveBack({ tabId, cookies }: Debt): Promise<void> {
  await writeCookies(cookies)
  // The tab may have been closed together with its panel.
  await chrome.scripting
    .executeScript({ target: { tabId }, world: 'MAIN', func: leaveReplay as () => void, args: [WHOLE_PAGE] })
    .catch(() => {})
  await setRequestRules(tabId)
}

chrome.runtime.onConnect.addListener((port) => {
  // Accept only the extension's own pages. A content script has the origin of its web page.
  if (port.sender?.origin !== location.origin) return
  let debt: Debt | null = null
  port.onMessage.addListener((latest: Debt | null) => {
    debt = latest
  })
  port.onDisconnect.addListener(() => void (debt && giveBack(debt)))
})

chrome.tabs.onUpdated.addListener((tabId, { status }) => {
  // The tab may have been closed since.
  if (status) showBadge(tabId).catch(() => {})
})
