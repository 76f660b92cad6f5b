/* The host for the panel's model in the toolbar button's popup, where the page cannot be reached through DevTools. */
import { FIND_AGENTS } from '../../bridge/extension-signals.ts'
import { extensionTransport } from '../host/extension-transport.ts'
import type { PanelHost } from '../host/host.ts'
import { resumeOn } from '../host/resume-script.ts'

/** Puts an agent into the tab's page, unless it has one. */
export async function attachTo(tabId: number): Promise<void> {
  const target = { tabId }
  // A tab that was open before the extension was installed has no content script.
  await chrome.tabs.sendMessage(tabId, FIND_AGENTS, { frameId: 0 }).catch(() => {
    const [{ js: files }] = chrome.runtime.getManifest().content_scripts as [{ js: string[] }]
    return chrome.scripting.executeScript({ target, files })
  })
  await chrome.scripting.executeScript({ target, files: ['attach.js'], world: 'MAIN' })
}

export function toolbarHost(tabId: number, app: URL): PanelHost {
  return {
    transport: extensionTransport(tabId),
    keeper: { prepare: () => resumeOn(app) },
    collect: async () => {},
    page: app.host,
  }
}

/** The address of the tab in which a tester reads and saves a recording. */
export function reviewUrl(tabId: number, { origin }: URL, id: number): string {
  const query = new URLSearchParams({ review: `${id}`, tab: `${tabId}`, origin })
  return chrome.runtime.getURL(`src/devtools/panel.html?${query}`)
}

/** Returns undefined unless this page was opened with a URL from `reviewUrl`. */
export function reviewHost(): PanelHost | undefined {
  const { review, tab, origin = '' } = Object.fromEntries(new URLSearchParams(location.search))
  if (!review || location.protocol !== 'chrome-extension:') return undefined
  return { ...toolbarHost(Number(tab), new URL(origin)), review: { id: Number(review) } }
}
