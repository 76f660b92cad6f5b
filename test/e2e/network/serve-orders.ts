import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { WebSocketServer } from 'ws'
import { serveApp } from '../support/serve-app.ts'

/**
 * Serves the app with a backend that notes all that reaches it: `POST /api/a`, `GRAPHQL Name`, `SOCKET` and `MESSAGE type`.
 * Its pages have a strict Content-Security-Policy.
 */
export async function serveOrders() {
  const reached: string[] = []
  const sockets = new WebSocketServer({ noServer: true })

  async function answer(request, response, next) {
    const { pathname, searchParams } = new URL(request.url, 'http://app.test')
    response.setHeader('content-security-policy', "script-src 'self'")
    if (!/^\/(api|v1)\//.test(pathname)) return next()
    const body = await text(request)
    const [, operation = searchParams.get('operationName')] = /(?:query |"operationName":")(\w+)/.exec(body) ?? []
    reached.push(pathname === '/api/graphql' ? `GRAPHQL ${operation}` : `${request.method} ${pathname}`)
    if (pathname === '/api/sign-out') return response.writeHead(302, { location: '/?signed=out' }).end()
    // With no content, a form leaves its page as it is.
    if (/form|export|events/.test(pathname)) return response.writeHead(204).end()
    const end = () => response.writeHead(200, { 'content-type': 'application/json' }).end('{"count":3}')
    return pathname === '/api/slow' ? setTimeout(end, 300) : end()
  }

  function configurePreviewServer({ middlewares, httpServer }) {
    middlewares.use(answer)
    httpServer.on('upgrade', (request, connection, head) =>
      sockets.handleUpgrade(request, connection, head, (socket) => {
        reached.push(`SOCKET${new URL(request.url, 'http://app.test').search}`)
        socket
          .on('error', () => {})
          .on('message', (data) => reached.push(`MESSAGE ${Object.values(JSON.parse(data)).join(' ')}`))
      }),
    )
  }
  const app = await serveApp(join(import.meta.dirname, 'app'), {
    mode: 'production',
    plugins: [{ name: 'backend', configurePreviewServer }],
  })
  return {
    ...app,
    /** What has reached the backend since the last call, or since the line `after`, each once. */
    take(after?) {
      const lines = reached.splice(0)
      return [...new Set(lines.slice(lines.indexOf(after) + 1))].sort()
    },
    has: (line) => reached.includes(line),
  }
}

/** Those of the lines that may have changed something, but for the one write of the app's first load. */
export const writesAmong = (lines) =>
  lines.filter((line) => !/^(GET|GRAPHQL|SOCKET|MESSAGE subscribe|POST \/api\/refresh)/.test(line))

/** What the app writes when a person opens /orders/1/cancel. */
export const ALL_WRITES = [
  'DELETE /api/delete',
  ...[
    'frame',
    'new-shared-worker',
    'new-worker',
    'other-site',
    'page',
    'popup',
    'service-worker',
    'shared-worker',
    'worker',
  ].map((from) => `MESSAGE cancel ${from}`),
  ...'action beacon fetch form form-in-frame form-in-tab frame keepalive late new-shared-worker new-worker other-site pagehide pagehide-fetch popup service-worker shared-worker worker xhr'
    .split(' ')
    .map((name) => `POST /api/${name}`),
]
