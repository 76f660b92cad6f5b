const READS = new Set(['GET', 'HEAD', 'OPTIONS'])

/** GraphQL reads by POST. A document that so much as names a mutation is not taken for a read. */
function isGraphQlQuery(body: string | undefined): boolean {
  const isQuery = ({ query }: { query?: unknown }) =>
    typeof query === 'string' && /^\s*(\{|query\b|fragment\b)/.test(query) && !/\bmutation\b/.test(query)
  try {
    return [JSON.parse(body ?? '') as object].flat().every(isQuery)
  } catch {
    return false
  }
}

/** Whether a request leaves the server as it was. */
export const isRead = (method: string, body: string | undefined) =>
  READS.has(method) || (method === 'POST' && isGraphQlQuery(body))

const BUILT_FILE = /\.([cm]?[jt]sx?|vue|svelte|css|map|wasm|woff2?|svg|webmanifest)$/
const OF_A_FRAMEWORK = /\/(@vite\/|@fs\/|@react-refresh|__manifest$|__nextjs|_next\/static\/)|\.hot-update\.json$/

/**
 * Whether a request is for a part of the app's build, which changes with it, and so is neither recorded nor replayed.
 * A server component's payload is one, since it names the build's scripts. `url` has no origin if that is the app's.
 */
export function isOfTheBuild(method: string, url: string): boolean {
  const [path = '', query = ''] = url.split('?')
  if (method !== 'GET' || url[0] !== '/') return false
  return OF_A_FRAMEWORK.test(path) || /(^|&)_rsc(=|$)/.test(query) || (BUILT_FILE.test(path) && !/\/api\//.test(path))
}

/** A URL as a recording has it: with no fragment, and no origin if that is `origin`. */
export function relativeTo(origin: string, { href, origin: its, pathname, search }: URL): string {
  return its === origin ? pathname + search : href.replace(/#.*/s, '')
}
