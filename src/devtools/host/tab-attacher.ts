import { attachingTo, DETACH, IS_CLAIMED } from '../../bridge/page-symbols.ts'
import { evaluate } from './evaluate.ts'
import type { Attacher } from './host.ts'
import { resumeOn } from './resume-script.ts'

/** Attaching is retried, because a page that has just been committed may have no execution context yet. */
const [TRIES, RETRY] = [20, 50]

/** Attaches to the inspected tab, and again after each page load, but only on origins that the user has asked for. */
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
      // Register `resume.js` now: the redirects of the next page load finish before the panel learns about that page.
      await resumeOn(page)
    },
    async stop() {
      asked.clear()
      await evaluate(DETACH)
    },
  }
}
