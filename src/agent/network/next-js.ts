/* What Next.js's own client asks of its server, and expects of the answers. */
import type { ServerAnswer } from '../../recording/whole/parts.ts'
import type { Sent } from './requests.ts'

const BUILD_ID = /^(0:\{.*?"b":)("[^"]*")/m
const BUILD_FILE = /"[^"]*\/_next\/static\/[^"]+\.(js|css)(?:\?[^"]*)?"/g

/** A static export's client asks with `HEAD` whether a page redirects, before it prefetches the page. */
export const isPageProbe = ({ method, url }: Sent) => method === 'HEAD' && url[0] === '/' && 'next' in globalThis

/** The payload from which this page was rendered, which its inline scripts hold in pieces. */
function payloadOfPage(): string {
  const pieces = Array.from(document.scripts, ({ text }) => /^self\.__next_f\.push\(\[1,(".*")\]\)$/s.exec(text)?.[1])
  return pieces.map((piece) => (piece ? (JSON.parse(piece) as string) : '')).join('')
}

/**
 * The client discards what a server action has rendered if another build did that, and a fixed build is always another.
 * So the answer is given this build's id and scripts. After a redirect the client loads the next page, which needs neither.
 */
export function forThisBuild(answer: ServerAnswer): ServerAnswer {
  const { headers = {}, body } = answer
  if (!body || !headers['content-type']?.startsWith('text/x-component')) return answer
  const page = payloadOfPage()
  const [, , buildId] = BUILD_ID.exec(page) ?? []
  if (!buildId || buildId === BUILD_ID.exec(body)?.[2] || headers['x-action-redirect']) return answer
  const own = [...page.matchAll(BUILD_FILE)]
  // All of a route's scripts and styles come with its page. So a file that this build lacks may give way to any that has loaded.
  const toOwn = (file: string, sort: string) =>
    page.includes(file) ? file : (own.find((one) => one[1] === sort)?.[0] ?? file)
  const fitted = body.replace(BUILD_ID, (_, before: string) => before + buildId).replace(BUILD_FILE, toOwn)
  return { ...answer, body: fitted }
}
