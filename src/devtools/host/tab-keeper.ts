import { recordedPolicy } from '../../network/policy.ts'
import { borrowCookies } from './borrowed-cookies.ts'
import { evaluate } from './evaluate.ts'
import type { TabKeeper } from './host.ts'
import { RequestRules } from './request-rules.ts'

/** The script does nothing in a tab that is not being recorded or replayed. Unlike one that a page loads, no CSP can delay it. */
async function resumeOn({ protocol, host }: URL): Promise<void> {
  const id = `${protocol}//${host}/*`
  if ((await chrome.scripting.getRegisteredContentScripts({ ids: [id] })).length > 0) return
  const script = {
    id,
    matches: [id],
    js: ['resume.js'],
    allFrames: true,
    matchOriginAsFallback: true,
    persistAcrossSessions: false,
  }
  await chrome.scripting.registerContentScripts([{ ...script, world: 'MAIN', runAt: 'document_start' }])
}

/** Does for a whole recording and its replay what only an extension can. All of a replay's part ends when the panel closes. */
export function tabKeeper(tabId: number): TabKeeper {
  const rules = new RequestRules(tabId)
  let returnCookies: (() => Promise<unknown>) | undefined
  let origin = ''

  async function giveCookiesBack(): Promise<void> {
    const giving = returnCookies?.()
    returnCookies = undefined
    await giving
  }

  addEventListener('pagehide', () => {
    rules.remove()
    void giveCookiesBack()
  })
  chrome.devtools.network.onNavigated.addListener((url) => URL.parse(url)?.origin !== origin && rules.remove())

  return {
    async prepare(replay) {
      const page = new URL(String(await evaluate('location.href')))
      const { answers } = replay?.staging ?? {}
      ;({ origin } = page)
      await resumeOn(page)
      await giveCookiesBack()
      if (replay && !answers) returnCookies = await borrowCookies([page.hostname, ...replay.hosts], tabId)
      await rules.set(answers && recordedPolicy(answers), origin)
    },
  }
}
