// The shop's server, as a plugin of Vite's. It keeps its sessions and its orders in memory.
import { randomUUID } from 'node:crypto'
import { json } from 'node:stream/consumers'

const PASSWORD = 'fired-at-1280'

/** `onRequest` is told the method and the path of each request. */
export function shopApi(onRequest = (_request) => {}) {
  const sessions = new Map()

  async function answer(request, response) {
    const route = `${request.method} ${request.url}`
    const session = sessions.get(/\bkiln=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1])
    onRequest(route)
    if (route === 'POST /session') {
      const { email, password } = await json(request)
      if (password !== PASSWORD) return [401, { error: 'That is not the password.' }]
      const id = randomUUID()
      sessions.set(id, { email, orders: [] })
      response.setHeader('set-cookie', `kiln=${id}; Path=/; SameSite=Lax; HttpOnly`)
      return [200, { email }]
    }
    if (route === 'DELETE /session') {
      response.setHeader('set-cookie', 'kiln=; Path=/; Max-Age=0')
      return [200, {}]
    }
    // A guest has no session, and may order all the same.
    if (route === 'POST /orders') return [201, { count: session?.orders.push(await json(request)) }]
    if (route === 'GET /account') return [200, { email: session?.email, orders: session?.orders.length ?? 0 }]
    return [404, { error: 'There is no such thing.' }]
  }

  function serve({ middlewares }) {
    middlewares.use('/api', async (request, response) => {
      const [status, body] = await answer(request, response).catch(() => [400, { error: 'That is not JSON.' }])
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body))
    })
  }
  return { name: 'shop-api', configureServer: serve, configurePreviewServer: serve }
}
