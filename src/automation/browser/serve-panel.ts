import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The built extension, whose panel also works as an ordinary page. */
export const EXTENSION = fileURLToPath(new URL('../../extension', import.meta.url))

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
}

/** Answers a request for one of the panel's files. */
export async function servePanelFile({ url = '' }: IncomingMessage, response: ServerResponse): Promise<void> {
  // No segment may begin with a dot, so none can lead out of the folder.
  const [, path = ''] = /^((?:\/[\w-][\w.-]*)+)(?:\?|$)/.exec(url) ?? []
  const type = TYPES[extname(path)]
  const body = type && (await readFile(join(EXTENSION, path)).catch(() => undefined))
  if (body) response.setHeader('content-type', type).end(body)
  else response.writeHead(404).end()
}

/** Serves the panel on loopback with a recording open in it. */
export async function serveRecording(
  name: string,
  text: string,
  port: number,
): Promise<{ url: string; close(): void }> {
  const server = createServer((request, response) => {
    // Prevent DNS rebinding: another site could point its own host name at loopback, and then read the recording.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) response.writeHead(403).end()
    else if (request.url === '/recording') response.setHeader('content-type', 'application/json').end(text)
    else void servePanelFile(request, response)
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    url: `${origin}/src/devtools/panel.html?${new URLSearchParams({ recording: name })}`,
    close: () => server.close().closeAllConnections(),
  }
}
