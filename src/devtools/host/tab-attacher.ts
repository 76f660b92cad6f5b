import { attachingTo, DETACH, IS_CLAIMED } from '../../bridge/page-symbols.ts'
import { evaluate } from './evaluate.ts'
import type { Attacher } from './host.ts'
import { resumeOn } from './resume-script.ts'

/** A page that has just been committed may have nothing yet to run code in. */
const [TRIES, RETRY] = [20, 50]

/** Attaches to the inspected tab, and again after each load, on the origins that its user has asked for and no others. */
export function tabAttacher(): Attacher {
  const asked = new Set<string>()
  let script: Promise<string> | undefined

  async function codeFor(origin: string): Promise<string> {
    script ??= fetch(chrome.runtime.getURL('attach.js')).then((response) => response.text())
    return attachingTo(origin, await script)
  }

  async function attachTo(origin: string): Promise<void> {
    const code = await codeFor(origin)
    if (!(await evaluate(IS_CLAIMED)) && asked.has(origin)) await evaluate(code)
  }

  async function follow(origin: string): Promise<void> {
    for (let tries = 0; tries < TRIES && asked.has(origin); tries++) {
      try {
        return await attachTo(origin)
      } catch {
        await new Promise((resolve) => setTimeout(resolve, RETRY))
      }
    }
  }

  chrome.devtools.network.onNavigated.addListener((url) => void follow(URL.parse(url)?.origin ?? ''))

  return {
    async start() {
      const page = URL.parse(String(await evaluate('location.href')))
      if (!page || !/^https?:$/.test(page.protocol))
        throw new Error('Only a page of the web can be inspected. Open your app in this tab first.')
      asked.add(page.origin)
      await attachTo(page.origin)
      // The redirects of the next page's load are over before the panel hears of that page.
      await resumeOn(page)
    },
    async stop() {
      asked.clear()
      await evaluate(DETACH)
    },
  }
}
