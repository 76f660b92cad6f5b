import { recordedPolicy } from '../../network/policy.ts'
import { watchCookies, writeCookies, type Cookie } from './borrowed-cookies.ts'
import { evaluate } from './evaluate.ts'
import type { TabKeeper } from './host.ts'
import { setRequestRules } from './request-rules.ts'
import { resumeOn } from './resume-script.ts'

/** What must be restored after a replay: the tab, and the cookies as they were before. */
export interface Debt {
  tabId: number
  cookies: Cookie[]
}

/**
 * Does the work for a whole recording and its replay that only an extension can do. If the panel closes during a
 * replay, background.ts cleans up.
 */
export function tabKeeper(tabId: number): TabKeeper {
  let debt: Debt | null = null
  let port: chrome.runtime.Port | undefined
  let unwatchCookies = () => {}
  let origin = ''

  function owe(latest: Debt | null): void {
    debt = latest
    if (debt && !port) {
      port = chrome.runtime.connect()
      // Chrome stops an idle service worker, which then loses its state. So reconnect and send the state again.
      port.onDisconnect.addListener(() => {
        port = undefined
        owe(debt)
      })
    }
    port?.postMessage(debt)
  }

  chrome.devtools.network.onNavigated.addListener((url) => {
    if (debt && URL.parse(url)?.origin !== origin) void setRequestRules(tabId)
  })

  return {
    async prepare(replay) {
      const page = new URL(String(await evaluate('location.href')))
      const { answers } = replay?.replaySetup ?? {}
      ;({ origin } = page)
      await resumeOn(page)
      unwatchCookies()
      await writeCookies(debt?.cookies ?? [])
      owe(replay ? { tabId, cookies: [] } : null)
      if (replay && !answers)
        unwatchCookies = await watchCookies([page.hostname, ...replay.hosts], tabId, (cookies) =>
          owe({ tabId, cookies }),
        )
      await setRequestRules(tabId, answers && recordedPolicy(answers), origin)
    },
  }
}
