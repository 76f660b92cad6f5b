import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { createServer } from 'node:net'
import { dirname, join } from 'node:path'
import { preview, transformWithOxc } from 'vite'
import { vi } from 'vitest'
import { startNode } from '../e2e/leaks/run-node.ts'
import { serveApp } from '../e2e/support/serve-app.ts'

const here = (...parts) => join(import.meta.dirname, ...parts)

/** A copy of an app with the shared screens in it, where its own package's React is the one that resolves. */
async function copyOf(app: string, place: string | undefined): Promise<string> {
  const cache = here(dirname(app), '.cache')
  mkdirSync(cache, { recursive: true })
  const dir = place ?? mkdtempSync(join(cache, 'app-'))
  cpSync(here(app), dir, { recursive: true })
  // As JavaScript, or Next.js would set about installing TypeScript.
  const screens = here('../e2e/sources/apps/screens.tsx')
  const { code } = await transformWithOxc(readFileSync(screens, 'utf8'), screens, { jsx: 'preserve' })
  if (app.endsWith('-lab')) cpSync(here('../sources/lab/screens.jsx'), join(dir, 'screens.jsx'))
  else writeFileSync(join(dir, 'screens.jsx'), code)
  cpSync(here(dirname(app), 'package.json'), join(dir, 'package.json'))
  return dir
}

async function freePort(): Promise<number> {
  const server = createServer()
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

async function build(dir, args, env) {
  const { code, stdout, stderr } = await startNode(args, { cwd: dir, env: { NODE_ENV: undefined, ...env } }).ended
  if (code) throw new Error(`The app did not build.\n${stdout}\n${stderr}`)
}

/** Runs a framework's own commands: one that builds, unless it is a dev server, and one that serves. */
async function run(dir, { build: building, serve, env = {}, base = '' }) {
  const options = { cwd: dir, env: { NODE_ENV: undefined, HOST: '127.0.0.1', ...env } }
  if (building) await build(dir, building, options.env)
  // Not before the build, during which another test could take it.
  const port = await freePort()
  const { child, ended, output } = startNode(serve, { ...options, env: { ...options.env, PORT: `${port}` } })
  const url = `http://127.0.0.1:${port}${base || '/'}`
  // Asked politely, a production server waits for each connection that is not between two requests, and a browser that
  // stays open can hold one for minutes. A dev server cuts them itself, and must live to end the process that it forked.
  const close = () => {
    child.kill(building ? 'SIGKILL' : 'SIGTERM')
    return ended
  }
  await vi
    .waitFor(() => fetch(url), { timeout: 60_000, interval: 200 })
    .catch(async (cause) => {
      await close()
      throw new Error(`The app's server did not start.\n${output.stdout}\n${output.stderr}`, { cause })
    })
  return { url, close }
}

const binOf = (dir, name, file) => join(dirname(createRequire(join(dir, 'x')).resolve(`${name}/package.json`)), file)

const SERVERS = {
  vite(dir, { base = '', mode = 'production', define, plugins, alias }) {
    cpSync(here('index.html'), join(dir, 'index.html'), { force: false })
    return serveApp(dir, { base: `${base}/`, mode, define, plugins, alias })
  },
  next(dir, { base, env, mode }) {
    const next = (...args) => [binOf(dir, 'next', 'dist/bin/next'), ...args]
    const isDev = mode === 'development'
    return run(dir, {
      base,
      env: { NEXT_TELEMETRY_DISABLED: '1', APP_BASE: base, ...env },
      build: !isDev && next('build'),
      serve: next(isDev ? 'dev' : 'start', '--hostname', '127.0.0.1'),
    })
  },
  async 'next-export'(dir) {
    await build(dir, [binOf(dir, 'next', 'dist/bin/next'), 'build'], { NEXT_TELEMETRY_DISABLED: '1' })
    const options = { root: dir, configFile: false, logLevel: 'error', build: { outDir: 'out' } } as const
    const server = await preview({ ...options, preview: { host: '127.0.0.1', port: 0 } })
    return { url: server.resolvedUrls!.local[0], close: () => server.close() }
  },
  'react-router': (dir) =>
    run(dir, {
      build: [binOf(dir, '@react-router/dev', 'bin.js'), 'build'],
      serve: [binOf(dir, '@react-router/serve', 'bin.js'), 'build/server/index.js'],
    }),
}

/** Builds one of the apps here with its own tools, and serves it on loopback. `place` is the folder of an earlier build. */
export async function serveFramework({ app, server = 'vite', place, ...options }) {
  const dir = await copyOf(app, place)
  const served = await SERVERS[server](dir, options)
  return {
    dir,
    url: served.url,
    async close() {
      await served.close()
      rmSync(dir, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}
