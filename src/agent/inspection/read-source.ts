/** In characters. Escaped as JSON, it must fit the 64 MiB of an extension's message. */
const MAX_SOURCE = 20_000_000

// Taken now, so that neither a recording nor a replay takes these requests for the app's.
const { fetch } = globalThis

/** A script or source map of this page's origin. The URL may come from a heap snapshot, so nothing else is fetched. */
export async function readSource(url: string): Promise<string | undefined> {
  if (typeof location === 'undefined' || !URL.canParse(url)) return undefined
  const { origin, pathname } = new URL(url)
  if (origin !== location.origin || !/\.([cm]?[jt]sx?|map|vue|svelte)$/.test(pathname)) return undefined
  const response = await fetch(url, { mode: 'same-origin' })
  const text = response.ok ? await response.text() : undefined
  return text && text.length <= MAX_SOURCE ? text : undefined
}

/** The scripts among what the page has loaded. The browser lists only the first 250 addresses, so a caller may know `more`. */
export function listScripts(more: Iterable<string> = []): string[] {
  const listed = performance.getEntriesByType('resource').map(({ name }) => name)
  return [...new Set([...listed, ...more])].filter((url) => /\.([cm]?[jt]sx?|vue|svelte)(\?|$)/.test(url))
}
