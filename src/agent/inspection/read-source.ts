/** In characters. Even after JSON escaping, a source must fit the 64 MiB limit of an extension's message. */
const MAX_SOURCE = 20_000_000

// `fetch` is saved at load time, so that neither a recording nor a replay mistakes these requests for the app's.
const { fetch } = globalThis

/**
 * Fetches a script or a source map of this page's origin. The URL may come from a heap snapshot, so any other URL is
 * refused.
 */
export async function readSource(url: string): Promise<string | undefined> {
  if (typeof location === 'undefined' || !URL.canParse(url)) return undefined
  const { origin, pathname } = new URL(url)
  if (origin !== location.origin || !/\.([cm]?[jt]sx?|map|vue|svelte)$/.test(pathname)) return undefined
  const response = await fetch(url, { mode: 'same-origin' })
  const text = response.ok ? await response.text() : undefined
  return text && text.length <= MAX_SOURCE ? text : undefined
}

/**
 * Lists the scripts that the page has loaded. The browser reports only the first 250 resources, so a caller can pass
 * further URLs in `more`.
 */
export function listScripts(more: Iterable<string> = []): string[] {
  const listed = performance.getEntriesByType('resource').map(({ name }) => name)
  return [...new Set([...listed, ...more])].filter((url) => /\.([cm]?[jt]sx?|vue|svelte)(\?|$)/.test(url))
}
