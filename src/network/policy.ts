/*
 * Decides whether a request may leave the browser. The page, the DevTools Protocol and the extension only enforce these
 * decisions.
 */
import { isRead, isReadMessage } from './reads.ts'
import { pathOf, withoutQuery, type Outgoing } from './request.ts'

export type Policy =
  /**
   * For a replay from recorded answers. Each item of `backend` is a URL that has an answer, or a folder of such URLs,
   * which ends in `/`.
   */
  | { mode: 'recorded'; backend: readonly string[] }
  /** For runs in which Navscope chooses what to open. `allowed` has the patterns of `--allow-write`. */
  | { mode: 'read-only'; allowed: readonly string[] }

/** `answer` means to answer from the recording. An enforcer that has no recording holds such a request instead. */
export type Decision = 'send' | 'answer' | 'hold'

const HAS_EXTENSION = /\.\w+$/
const CODE_TYPE = /script|css|wasm|font|octet-stream/

const CODE_FILE = /\.([cm]?[jt]sx?|vue|svelte|css|map|wasm|woff2?)(\?|$)/
/**
 * Patterns for the URLs of build files. The extension's request rules also use these and `OF_A_FRAMEWORK`, so each
 * pattern must be short and valid in RE2.
 */
export const BUILD_FILE = [CODE_FILE, /\.(svg|png|jpe?g|webp|ico|html|webmanifest)(\?|$)/]
/**
 * Patterns for a framework's own URLs. A server component's payload counts as part of the build, since it names the
 * build's scripts.
 */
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
 * Whether a request is for a part of the app's build, which changes with each build and so is not recorded. The path
 * alone is not enough, since an API may have a path such as `/v1/packages/chart.js`. So the answer's content type is
 * checked too.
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
    // A data file, such as a translation, may share a folder with build files, so only its own path is listed.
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
  // Treat a popup as a write, because Navscope cannot hold back the requests of the tab that the popup opens.
  return request.channel !== 'popup' && isRead(request)
}

export function decide(policy: Policy, request: Outgoing): Decision {
  if (!/^(\/|(https?|wss?):)/.test(request.url)) return 'send'
  if (policy.mode === 'recorded') return decideInReplay(policy.backend, request)
  return onlyReads(request) || policy.allowed.some((pattern) => fitsPath(pattern, request.url)) ? 'send' : 'hold'
}

/** Whether holding this request makes a replay differ from the recording, because the app needs an answer to it. */
export const needsAnswer = ({ channel, method, url }: Outgoing) =>
  channel === 'data' || (channel === 'page' && method !== 'GET' && url[0] === '/')
