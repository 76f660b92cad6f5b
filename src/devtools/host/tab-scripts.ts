import { ServerRedirects } from '../../causes/server-redirects.ts'
import type { HostScripts } from './host.ts'

export interface Resource {
  url: string
  /** `script` for a script as it ran, and `sm-script` for a source file from a source map. */
  type?: string
  getContent(callback: (content: string | null) => void): void
}

/** The fields of a HAR entry that this file uses. */
interface Exchange {
  _resourceType?: string
  request: { url: string }
  response: { status: number; redirectURL?: string }
}

/**
 * How long the resource list from DevTools is cached, in milliseconds. Tracing one cause needs the list several times.
 */
const LIST_LIFE = 300
const MAX_SCRIPTS = 10_000

export function resources(): Promise<Resource[]> {
  return new Promise((resolve) => chrome.devtools.inspectedWindow.getResources(resolve as (all: unknown[]) => void))
}

/**
 * Provides the scripts and redirects of the inspected tab. Data from earlier pages is kept, because a link on an
 * earlier page may have led to this page.
 */
export function tabScripts(): HostScripts {
  const requested = new Set<string>()
  const redirects = new ServerRedirects()
  let listed: { at: number; all: Promise<Resource[]> } | undefined

  chrome.devtools.network.onRequestFinished.addListener((given) => {
    const { _resourceType: type, request, response } = given as unknown as Exchange
    if (response.redirectURL) redirects.add(request.url, response.status, response.redirectURL)
    else if (type === 'script' && requested.size < MAX_SCRIPTS) requested.add(request.url)
  })

  function recent(): Promise<Resource[]> {
    if (!listed || performance.now() - listed.at > LIST_LIFE) listed = { at: performance.now(), all: resources() }
    return listed.all
  }

  return {
    async list() {
      const all = await recent()
      // Under Vite's dev server a module has the URL of its source, and DevTools may list only the source.
      const isUnbundled = all.some(({ url }) => url.endsWith('/@vite/client'))
      const hasRun = ({ url, type }: Resource) =>
        type === 'script' || (isUnbundled && type === 'sm-script' && !url.includes('/node_modules/'))
      const present = all.filter(hasRun).flatMap(({ url }) => (/^(navscope|chrome-extension):/.test(url) ? [] : url))
      return [...new Set([...requested].filter((url) => !present.includes(url)).concat(present))]
    },
    async read(url) {
      const resource = (await recent()).find((one) => one.url === url && one.type === 'script')
      return resource && new Promise((resolve) => resource.getContent((content) => resolve(content || undefined)))
    },
    redirects: () => redirects.all,
  }
}
