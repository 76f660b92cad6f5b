import { createRequire } from 'node:module'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as delay } from 'node:timers/promises'
import { serveFramework } from '../serve.ts'

// The package of these tests has an older `ws`, which some bundler needs.
const { WebSocketServer } = createRequire(join(import.meta.dirname, '../../../x'))('ws')
const { Server: SocketIo } = createRequire(join(import.meta.dirname, '../libraries/x'))('socket.io')

function answerSocket(socket) {
  socket.on('message', (data) => {
    socket.send(JSON.stringify({ id: JSON.parse(data).id }))
    socket.send(new Uint8Array([0, 255]))
    socket.close(4000)
  })
}

/** The app of the flows, with its backend. While that `isDown`, whatever reaches it is listed in `reached`. */
export async function serveFlows() {
  const state = { isFixed: false, isDown: false, reached: [], streams: new Map(), counts: {} }

  async function answer(request, response) {
    const { pathname, searchParams } = new URL(request.url, 'http://app.invalid')
    const count = (state.counts[pathname] ?? 0) + 1
    state.counts[pathname] = count
    const json = (value) => response.end(JSON.stringify(value))
    function stream(type, first) {
      state.streams.set(pathname, response.writeHead(200, { 'content-type': type }))
      response.write(first)
    }
    const body = await text(request)
    const routes = {
      '/job': () => json(count < 3 ? 'running' : 'done'),
      '/search': () => delay(searchParams.get('q') === 'a' ? 400 : 0).then(() => json(searchParams.get('q'))),
      '/slow': () => delay(1_600).then(() => json('late')),
      '/echo': () => response.end(body),
      '/wait': () => count < 3 && json(count),
      '/upload': () => json('stored'),
      '/empty': () => response.writeHead(200, { 'content-length': 0 }).end(),
      '/odd': () => response.writeHead(999).end('odd'),
      '/events': () => stream('text/event-stream', 'data: hello\n\n'),
      '/lines': () => stream('application/x-ndjson', '{"n":1}\n'),
      // Chrome repeats by itself a request whose connection is cut before the answer's head.
      '/flaky': () => (count > 1 ? json('ok') : response.writeHead(200).write('"', () => response.destroy())),
      '/task': () => json(count > 1 ? 'closed' : 'open'),
    }
    await routes[pathname]()
  }

  function configurePreviewServer({ middlewares, httpServer }) {
    const sockets = new WebSocketServer({ noServer: true })
    new SocketIo(httpServer, { path: '/api/io', destroyUpgrade: false }).on('connection', (socket) =>
      socket.on('order', (what, reply) => reply(`${what} ordered`)).emit('news', 'open'),
    )
    httpServer.on('upgrade', (request, socket, head) => {
      if (state.isDown) state.reached.push(request.url)
      if (request.url === '/api/socket') sockets.handleUpgrade(request, socket, head, answerSocket)
    })
    middlewares.use('/twin.js', (_, response) =>
      response
        .writeHead(200, { 'cache-control': 'no-store', 'content-type': 'text/javascript' })
        .end(`IS_FIXED = ${state.isFixed}`),
    )
    middlewares.use('/api', (request, response) => {
      if (!state.isDown) return void answer(request, response)
      state.reached.push(request.url)
      response.destroy()
    })
  }

  const app = await serveFramework({ app: 'libraries/flows', plugins: [{ name: 'backend', configurePreviewServer }] })
  return Object.assign(state, app)
}
