import react from '@vitejs/plugin-react'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join, relative, resolve } from 'node:path'
import { build, preview } from 'vite'
import { shopApi } from '../../../examples/shop/api.js'
import { sourceAliases } from '../../../scripts/source-aliases.js'

/** React Native's libraries keep their code for the web in files of its own. */
const EXTENSIONS = ['.web.js', '.mjs', '.js', '.ts', '.tsx', '.json']

/** As `alias`, it takes Navscope out of an app that calls an adapter. */
export const NO_NAVSCOPE = [
  { find: /^navscope\/adapters\/.*/, replacement: join(import.meta.dirname, 'no-adapter.ts') },
]

/** The library's source stands in for the installed package, and must not be taken for the app's own code. */
function sourcemapPathTransform(source: string, map: string): string {
  const inLibrary = relative(join(import.meta.dirname, '../../../src'), resolve(dirname(map), source))
  return inLibrary.startsWith('..') ? source : `/node_modules/navscope/dist/${inLibrary}`
}

/**
 * Bundles the app in `root` against the library's source and serves it on a free loopback port.
 * `mode` picks React's build and `import.meta.env.DEV`. Any path falls back to `index.html`.
 */
export async function serveApp(
  root: string,
  { mode = 'development', base = '/', define = {}, alias = [], plugins = [] } = {},
) {
  const outDir = await mkdtemp(join(tmpdir(), 'navscope-app-'))
  const development = mode === 'development'
  const config = { root, base, mode, configFile: false, logLevel: 'error' } as const
  await build({
    ...config,
    plugins: [react()],
    // An app with packages of its own must share its React with the library's source.
    resolve: { alias: [...alias, ...sourceAliases], dedupe: ['react', 'react-dom'], extensions: EXTENSIONS },
    // Vite would take these from NODE_ENV, which the test runner owns.
    define: { 'process.env.NODE_ENV': JSON.stringify(mode), 'import.meta.env.DEV': String(development), ...define },
    oxc: { jsx: { development } },
    build: {
      outDir,
      emptyOutDir: true,
      sourcemap: true,
      minify: !development,
      rolldownOptions: { output: { sourcemapPathTransform } },
    },
  })
  const server = await preview({ ...config, plugins, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } })
  return {
    url: server.resolvedUrls!.local[0]!,
    async close() {
      await server.close()
      await rm(outDir, { recursive: true })
    },
  }
}

/** The example shop with its server, which tells `onRequest` of each request that it gets. */
export const serveShop = (options = {}, onRequest?) =>
  serveApp(join(import.meta.dirname, '../../../examples/shop'), { ...options, plugins: [shopApi(onRequest)] })
