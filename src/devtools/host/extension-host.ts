import { LAUNCHER_BINDING, type ExplainThroughLauncher } from '../../bridge/launcher.ts'
import type { SourceLocation } from '../../leaks/explain/scripts.ts'
import { extensionTransport } from './extension-transport.ts'
import type { PanelHost } from './host.ts'

const PATIENCE = 60_000

/** Runs one of our own fixed expressions in the inspected page. Text from the page never comes here. */
function evaluate(expression: 'location.href' | 'queryObjects(class{})', frameURL?: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    chrome.devtools.inspectedWindow.eval(expression, { frameURL }, resolve)
    setTimeout(() => reject(new Error('DevTools did not answer. Close it, and open it again.')), PATIENCE)
  })
}

function resources(): Promise<{ url: string; type?: string }[]> {
  return new Promise((resolve) => chrome.devtools.inspectedWindow.getResources(resolve))
}

/** Of a script and its source with one URL, DevTools opens whichever it lists. The source's type is `sm-script`. */
async function openSource(location: SourceLocation): Promise<void> {
  const { url, served } = location
  const opensScript = served && (await resources()).find((resource) => resource.url === url)?.type !== 'sm-script'
  const { line, column } = opensScript ? served : location
  await chrome.devtools.panels.openResource(url, line - 1, column - 1)
}

/** The URLs by which DevTools knows the frames of a host. A frame of another site has a heap of its own. */
async function framesOn(host: string): Promise<(string | undefined)[]> {
  const frames = (await resources()).filter(({ url, type }) => type === 'document' && URL.parse(url)?.host === host)
  return [undefined, ...frames.map(({ url }) => url)]
}

/** The panel inside DevTools. */
export function extensionHost(): PanelHost {
  const { panels, inspectedWindow } = chrome.devtools
  const setTheme = (theme: string) => (document.documentElement.style.colorScheme = theme === 'dark' ? 'dark' : 'light')
  setTheme(panels.themeName)
  panels.setThemeChangeHandler(setTheme)
  return {
    transport: extensionTransport(inspectedWindow.tabId),
    async collect({ frame, page }) {
      // The one way to a full collection that needs no permission. A class that has no instances pins nothing.
      for (const url of frame ? await framesOn(page) : [undefined]) await evaluate('queryObjects(class{})', url)
    },
    openSource: (location) => void openSource(location),
    get explain(): PanelHost['explain'] {
      const launcher = Reflect.get(window, LAUNCHER_BINDING) as ExplainThroughLauncher | undefined
      return launcher && (async (nodes) => launcher(String(await evaluate('location.href')), nodes))
    },
  }
}
