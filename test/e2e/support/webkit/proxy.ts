import { once } from 'node:events'
import { createServer, request as forward } from 'node:http'
import { connect } from 'node:net'
import { pipeline } from 'node:stream'
import { buffer } from 'node:stream/consumers'

const LOOPBACK = ['127.0.0.1', 'localhost']

function forwardWebSocket({ url, headers }, socket) {
  const { hostname, port, pathname, search } = new URL(url)
  if (!LOOPBACK.includes(hostname)) return void socket.destroy()
  const onward = connect(port, '127.0.0.1')
  const fields = Object.entries(headers).map(([name, value]) => `${name}: ${String(value)}`)
  onward.write([`GET ${pathname + search} HTTP/1.1`, ...fields, '', ''].join('\r\n'))
  pipeline(socket, onward, socket, () => {})
}

/** WebDriver cannot run a script before a page's own, so this proxy writes `scripts` into each page. It serves loopback only. */
export async function startProxy() {
  const proxy = { scripts: [] }
  const server = createServer((request, response) => {
    const { hostname, port, pathname, search } = new URL(request.url)
    if (!LOOPBACK.includes(hostname)) return void response.writeHead(502).end()
    if (pathname === '/before-the-page.js')
      return void response.writeHead(200, { 'content-type': 'text/javascript' }).end(proxy.scripts.join(';\n'))
    const { 'accept-encoding': _encoding, 'if-none-match': _tag, ...headers } = request.headers
    const options = { host: '127.0.0.1', port, path: pathname + search, method: request.method, headers }
    const onward = forward(options, async (answer) => {
      const { 'content-length': _length, ...kept } = answer.headers
      const body = await buffer(answer)
      const isPage = kept['content-type']?.startsWith('text/html')
      const withScript = () =>
        String(body).replace(/^(<!doctype html>)?/i, '$&<script src="/before-the-page.js"></script>')
      response.writeHead(answer.statusCode, kept).end(isPage ? withScript() : body)
    })
    request.pipe(onward.on('error', () => response.destroy()))
  }).listen(0, '127.0.0.1')
  await once(server.on('upgrade', forwardWebSocket), 'listening')
  return Object.assign(proxy, {
    host: `127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  })
}
