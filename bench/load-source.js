import { join } from 'node:path'
import { createServer } from 'vite'
import { root } from '../scripts/run.js'

// Not `runnerImport`, which closes its runner, and so fails a module that imports another only when it is called.
const vite = await createServer({
  root,
  configFile: false,
  logLevel: 'error',
  optimizeDeps: { noDiscovery: true },
  server: { middlewareMode: true, ws: false, watch: null },
})

/** Imports a TypeScript file of the checkout, which Node 20 cannot do by itself. */
export const loadSource = (file) => vite.ssrLoadModule(join(root, file))
