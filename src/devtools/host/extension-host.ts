import {
  CANCEL_BINDING,
  GROWTH_BINDING,
  LAUNCHER_BINDING,
  PROGRESS_BINDING,
  type AskProgress,
  type ExplainThroughLauncher,
  type MeasureThroughLauncher,
} from '../../bridge/launcher.ts'
import { REVEAL_COMPONENT } from '../../bridge/page-symbols.ts'
import type { AgentInfo } from '../../bridge/protocol.ts'
import type { SourceLocation } from '../../source-maps/scripts.ts'
import { evaluate } from './evaluate.ts'
import { extensionTransport } from './extension-transport.ts'
import type { PanelHost } from './host.ts'
import { tabAttacher } from './tab-attacher.ts'
import { tabKeeper } from './tab-keeper.ts'
import { resources, tabScripts, type Resource } from './tab-scripts.ts'

const PROGRESS_POLL = 250

/**
 * If a script and its source have the same URL, DevTools opens whichever of the two it lists, so use the matching
 * position. A source has the resource type `sm-script`.
 */
async function openSource(location: SourceLocation): Promise<void> {
  const { url, served } = location
  const opensScript = served && (await resources()).find((resource) => resource.url === url)?.type !== 'sm-script'
  const { line, column } = opensScript ? served : location
  await chrome.devtools.panels.openResource(url, line - 1, column - 1)
}

/** Runs code in the page and in each frame that may contain the agent. A cross-site frame has a separate heap. */
async function evaluateAt({ frame, page }: AgentInfo, expression: string): Promise<void> {
  const isFrame = ({ url, type }: Resource) => type === 'document' && URL.parse(url)?.host === page
  const frames = frame ? (await resources()).filter(isFrame).map(({ url }) => url) : []
  await evaluate(expression)
  // Ignore failures, because DevTools still lists frames that were removed.
  for (const url of frames) await evaluate(expression, url).catch(() => {})
}

/** The panel inside DevTools. */
export function extensionHost(): PanelHost {
  const { panels, inspectedWindow } = chrome.devtools
  const setTheme = (theme: string) => {
    document.documentElement.style.colorScheme = theme === 'dark' ? 'dark' : 'light'
  }
  setTheme(panels.themeName)
  panels.setThemeChangeHandler(setTheme)
  return {
    transport: extensionTransport(inspectedWindow.tabId),
    attacher: tabAttacher(),
    keeper: tabKeeper(inspectedWindow.tabId),
    scripts: tabScripts(),
    // `queryObjects` is the only way to force a full garbage collection without a permission. The class has no
    // instances, so the query retains nothing.
    collect: (app) => evaluateAt(app, 'queryObjects(class{})'),
    openComponent: (app) => evaluateAt(app, REVEAL_COMPONENT),
    openSource: (location) => void openSource(location),
    get explain(): PanelHost['explain'] {
      const launcher = Reflect.get(window, LAUNCHER_BINDING) as ExplainThroughLauncher | undefined
      return launcher && (async (nodes) => launcher(String(await evaluate('location.href')), nodes))
    },
    get measureGrowth(): PanelHost['measureGrowth'] {
      const launcher = Reflect.get(window, GROWTH_BINDING) as MeasureThroughLauncher | undefined
      if (!launcher) return undefined
      return async ({ id }, tell, signal) => {
        signal.addEventListener(
          'abort',
          () => void (Reflect.get(window, CANCEL_BINDING) as (agentId: string) => unknown)(id),
        )
        const pageUrl = String(await evaluate('location.href'))
        const ask = Reflect.get(window, PROGRESS_BINDING) as AskProgress
        const asking = setInterval(() => void ask(id).then((progress) => progress && tell(progress)), PROGRESS_POLL)
        return launcher(pageUrl, id).finally(() => clearInterval(asking))
      }
    },
  }
}
