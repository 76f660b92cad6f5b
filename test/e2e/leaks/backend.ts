import { once } from 'node:events'
import { createServer } from 'node:http'
import { WebSocketServer } from 'ws'

/** A server on a free loopback port that accepts WebSockets, and leaves each request to `answer`. */
export async function startBackend(answer, onSocket?) {
  const server = createServer(answer)
  const sockets = new WebSocketServer({ server }).on('connection', (socket) => {
    socket.on('error', () => {})
    onSocket?.(socket)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    host: `127.0.0.1:${server.address().port}`,
    close() {
      for (const socket of sockets.clients) socket.terminate()
      server.close().closeAllConnections()
    },
  }
}
