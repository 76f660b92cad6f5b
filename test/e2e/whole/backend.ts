import { randomUUID } from 'node:crypto'
import { text } from 'node:stream/consumers'
import { startBackend } from '../leaks/backend.ts'

export const PASSWORD = 'c0rrect-horse'
export const TOKEN = ['{"alg":"HS256"}', '{"name":"Ann","id":7}', 'signed-by-the-server']
  .map((part) => Buffer.from(part).toString('base64url'))
  .join('.')

/** The server of the notes app. It makes up the ids, and lists the requests that it has got. */
export async function startNotesBackend() {
  const notes = []
  const requests: string[] = []
  const slow = []

  function answer(method, path, body, { authorization }) {
    if (path === '/login') return body.password === PASSWORD ? { accessToken: TOKEN } : 401
    if (path === '/graphql') return `${body.operationName}${body.variables.page}`
    if (path === '/large') return 'x'.repeat(3_000_000)
    if (authorization !== `Bearer ${TOKEN}`) return 401
    if (method === 'POST') return notes[notes.push({ ...body, id: randomUUID() }) - 1]
    return path === '/notes' ? notes : (notes.find(({ id }) => path.endsWith(id)) ?? 404)
  }

  const server = await startBackend(async (request, response) => {
    const { method, url, headers } = request
    const path = url.split('?')[0]
    requests.push(`${method} ${path}`)
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-headers', 'authorization')
    if (method === 'OPTIONS') return response.end()
    if (path === '/slow') return slow.push(response)
    if (path === '/release') return [...slow, response].forEach((one) => one.end())
    const result = answer(method, path, JSON.parse((await text(request)) || '{}'), headers)
    return response.writeHead(typeof result === 'number' ? result : 200).end(JSON.stringify(result))
  })
  const storageFor = (url) => ({
    origins: [{ origin: new URL(url).origin, localStorage: [{ name: 'backend', value: `http://${server.host}` }] }],
  })
  return { ...server, requests, storageFor }
}
