import { once } from 'node:events'
import { connect } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { APPS } from './apps.ts'
import { serveFramework } from './serve.ts'

test("a framework's server stops while a browser holds a connection on which it has asked for nothing", async () => {
  const served = await serveFramework(APPS.find(({ server }) => server === 'react-router'))
  const { url } = served
  const { hostname, port } = new URL(url)
  const spare = connect(Number(port), hostname).on('error', () => {})
  onTestFinished(() => void spare.destroy())
  await once(spare, 'connect')
  // Connections are accepted in order, so the server has the spare one once this is answered.
  expect((await fetch(url, { headers: { connection: 'close' } })).ok).toBe(true)

  await served.close()
  await expect(fetch(url)).rejects.toThrow('fetch failed')
})
