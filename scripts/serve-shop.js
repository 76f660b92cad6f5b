import react from '@vitejs/plugin-react'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { createServer } from 'vite'
import { shopApi } from '../examples/shop/api.js'
import { root } from './run.js'
import { sourceAliases } from './source-aliases.js'

const PANEL = '/__navscope/'

/** The panel must share the shop's origin, to reach into its frame. */
const sideBySide = (servePanelFile) => ({
  name: 'side-by-side',
  // As the extension would, since a whole recording and its replay must be in each page before the shop's own code.
  transformIndexHtml: () => [{ tag: 'script', attrs: { src: `${PANEL}resume.js` } }],
  configureServer({ middlewares }) {
    middlewares.use(PANEL, (request, response) => {
      if (request.url !== '/') return servePanelFile(request, response)
      response.setHeader('content-type', 'text/html').end(readFileSync(join(root, 'scripts/side-by-side.html')))
    })
  },
})

/** The library's source stands in for the installed package, and must not be taken for the shop's own code. */
const sourcemapIgnoreList = (file) => file.includes('node_modules') || resolve(file).startsWith(join(root, 'src'))

/** Serves the example shop on loopback, from its source and with hot updates. */
export async function serveShop(servePanelFile, { port = Number(process.env.PORT ?? 5173), cacheDir } = {}) {
  const server = await createServer({
    root: join(root, 'examples/shop'),
    configFile: false,
    logLevel: 'warn',
    plugins: [react(), shopApi(), sideBySide(servePanelFile)],
    cacheDir,
    resolve: { alias: sourceAliases },
    server: { host: '127.0.0.1', port, fs: { allow: [root] }, sourcemapIgnoreList },
  })
  await server.listen()
  const [url] = server.resolvedUrls.local
  return { url, sideBySideUrl: new URL(PANEL, url).href, close: () => server.close() }
}
