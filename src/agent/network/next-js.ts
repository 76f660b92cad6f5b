/* Handles the requests that the Next.js client makes to its server, and what the client expects of the answers. */
import type { ServerAnswer } from '../../recording/whole/parts.ts'
import type { Sent } from './requests.ts'

const BUILD_ID = /^(0:\{.*?"b":)("[^"]*")/m
const BUILD_FILE = /"[^"]*\/_next\/static\/[^"]+\.(js|css)(?:\?[^"]*)?"/g

/** A static export's client asks with `HEAD` whether a page redirects, before it prefetches the page. */
export const isPageProbe = ({ method, url }: Sent) => method === 'HEAD' && url[0] === '/' && 'next' in globalThis

/** Returns the payload from which this page was rendered. The page's inline scripts hold the payload in pieces. */
function payloadOfPage(): string {
  const pieces = Array.from(document.scripts, ({ text }) => /^self\.__next_f\.push\(\[1,(".*")\]\)$/s.exec(text)?.[1])
  return pieces.map((piece) => (piece ? (JSON.parse(piece) as string) : '')).join('')
}

/**
 * Rewrites an answer to use the current build's id and scripts. The client discards the output of a server action from
 * another build, and a build with a bug fix is always another build. A redirect is left unchanged, because the client
 * then loads the next page, which needs neither.
 */
export function forThisBuild(answer: ServerAnswer): ServerAnswer {
  const { headers = {}, body } = answer
  if (!body || !headers['content-type']?.startsWith('text/x-component')) return answer
  const page = payloadOfPage()
  const [, , buildId] = BUILD_ID.exec(page) ?? []
  if (!buildId || buildId === BUILD_ID.exec(body)?.[2] || headers['x-action-redirect']) return answer
  const own = [...page.matchAll(BUILD_FILE)]
  // A route's scripts and styles all load with its page. So a file that this build lacks can be replaced with any
  // loaded file of the same type.
  const toOwn = (file: string, sort: string) =>
    page.includes(file) ? file : (own.find((one) => one[1] === sort)?.[0] ?? file)
  const fitted = body.replace(BUILD_ID, (_, before: string) => before + buildId).replace(BUILD_FILE, toOwn)
  return { ...answer, body: fitted }
}
