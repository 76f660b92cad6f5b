/* Whether a request may leave the browser. The page, the DevTools Protocol and the extension only enforce what is decided here. */
import { isRead, isReadMessage } from './reads.ts'
import { pathOf, withoutQuery, type Outgoing } from './request.ts'

export type Policy =
  /** For a replay from recorded answers. Each of `backend` is a URL that has an answer, or a folder of them, which ends in `/`. */
  | { mode: 'recorded'; backend: readonly string[] }
  /** For when Navscope chooses what is opened. `allowed` are the patterns of `--allow-write`. */
  | { mode: 'read-only'; allowed: readonly string[] }

/** `answer` is from the recording. An enforcer that has no recording holds such a request. */
export type Decision = 'send' | 'answer' | 'hold'

const HAS_EXTENSION = /\.\w+$/
const CODE_TYPE = /script|css|wasm|font|octet-stream/

const CODE_FILE = /\.([cm]?[jt]sx?|vue|svelte|css|map|wasm|woff2?)(\?|$)/
/** The URLs that a build's files have. The extension's rules take these and the next too, so each is short and fit for RE2. */
export const BUILD_FILE = [CODE_FILE, /\.(svg|png|jpe?g|webp|ico|html|webmanifest)(\?|$)/]
/** A server component's payload is the build's too, since it names the build's scripts. */
export const OF_A_FRAMEWORK = [
  /\/@(vite\/|fs\/|react-refresh)/,
  /\/(__manifest|__nextjs|_next\/static\/)/,
  /\.hot-update\.json|[?&]_rsc(=|&|$)/,
]

const fitsAny = (patterns: RegExp[], url: string) => patterns.some((pattern) => pattern.test(url))
const isOwnGet = ({ method, url }: Pick<Outgoing, 'method' | 'url'>) => method === 'GET' && url[0] === '/'

export const isOfADevServer = ({ url, protocol = '' }: Pick<Outgoing, 'url' | 'protocol'>) =>
  protocol.startsWith('vite-') || /\/_next\/|webpack-hmr/.test(url)

/**
 * Whether a request is for a part of the app's build, which changes with the build and so is not recorded. A path alone
 * does not tell, as an API may have one such as `/v1/packages/chart.js`. The type of its answer does.
 */
export function isOfTheBuild(request: Pick<Outgoing, 'method' | 'url'>, contentType = ''): boolean {
  const path = withoutQuery(request.url)
  const isCode = CODE_FILE.test(path) && (CODE_TYPE.test(contentType) || path.endsWith('.js.map'))
  // The overlay of Next.js's development server posts an error's stack to have it resolved.
  return path.startsWith('/__nextjs') || (isOwnGet(request) && (isCode || fitsAny(OF_A_FRAMEWORK, request.url)))
}

/** The policy for a replay from these answers. */
export function recordedPolicy(answers: readonly { url: string }[]): Policy {
  const places = answers.map(({ url }) => {
    const path = withoutQuery(url)
    // A file of data, such as a translation, may stand among the build's files.
    const isFile = HAS_EXTENSION.test(path) && !CODE_FILE.test(path)
    return (!isFile && /^(\w+:\/\/[^/]*)?\/[^/]+\//.exec(path)?.[0]) || path
  })
  return { mode: 'recorded', backend: [...new Set(places)].filter((place) => place !== '/') }
}

function decideInReplay(backend: readonly string[], request: Outgoing): Decision {
  const path = withoutQuery(request.url)
  const isBackend = backend.some((place) => (place.endsWith('/') ? path.startsWith(place) : path === place))
  switch (request.channel) {
    case 'data':
      return isOfTheBuild(request) || (isOwnGet(request) && fitsAny(BUILD_FILE, path) && !isBackend) ? 'send' : 'answer'
    case 'page':
      return isOwnGet(request) ? 'send' : 'hold'
    case 'media':
      return isBackend && !fitsAny(BUILD_FILE, path) ? 'hold' : 'send'
    case 'connection':
    case 'message':
      return isOfADevServer(request) ? 'send' : 'hold'
    case 'beacon':
    case 'popup':
    case 'download':
      return 'hold'
  }
}

/** `*` in a pattern stands for any text. */
function fitsPath(pattern: string, url: string): boolean {
  const source = pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')
  return new RegExp(`^${source}$`).test(pathOf(url))
}

function onlyReads(request: Outgoing): boolean {
  if (request.channel === 'message') return isOfADevServer(request) || isReadMessage(request.body)
  // What a new tab goes on to send could not be held back.
  return request.channel !== 'popup' && isRead(request)
}

export function decide(policy: Policy, request: Outgoing): Decision {
  if (!/^(\/|(https?|wss?):)/.test(request.url)) return 'send'
  if (policy.mode === 'recorded') return decideInReplay(policy.backend, request)
  return onlyReads(request) || policy.allowed.some((pattern) => fitsPath(pattern, request.url)) ? 'send' : 'hold'
}

/** Whether a replay goes otherwise than it did for want of an answer to a request that it has held. */
export const needsAnswer = ({ channel, method, url }: Outgoing) =>
  channel === 'data' || (channel === 'page' && method !== 'GET' && url[0] === '/')
