import type { WireRoute } from '../../../bridge/wire.ts'
import { fillPattern, keysIn, pathIn, rankOf, wholeMatcherFor } from '../../../sources/shared/patterns.ts'
import type { AppUnderTest } from '../app-under-test.ts'

/** The URLs that the page links to, in an app on Navscope's navigator. They are the app's own, with no base path. */
export async function linkedUrls({ page, agent }: AppUnderTest): Promise<string[]> {
  const [{ url }, hrefs] = await Promise.all([
    agent.call('status', {}),
    page.evaluate(() => [...document.links].map(({ href }) => href)),
  ])
  const address = page.url()
  const base = url && address.endsWith(url) ? address.slice(0, -url.length) : new URL(address).origin
  return hrefs.flatMap((href) => (href.startsWith(`${base}/`) ? href.slice(base.length) : []))
}

/**
 * Selects the URLs that open this route with an id that its samples lack, and that no other route's path matches
 * better.
 */
export function urlsWithIds(route: WireRoute, all: readonly WireRoute[], urls: Iterable<string>): string[] {
  const pattern = pathIn(route.path ?? '')
  if (keysIn(pattern).length === 0) return []
  const rivals = all.map(({ path = '' }) => pathIn(path)).filter((other) => rankOf(other) > rankOf(pattern))
  const [fits, ...rivalsFit] = [pattern, ...rivals].map(wholeMatcherFor)
  const sampled = route.samples.map((params) => fillPattern(pattern, params as Record<string, unknown>))
  return [...urls].filter(
    (url) =>
      fits!(pathIn(url)) && !sampled.includes(pathIn(url)) && !rivalsFit.some((rivalFits) => rivalFits(pathIn(url))),
  )
}
