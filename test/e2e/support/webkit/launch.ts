import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { vi } from 'vitest'
import { Page } from './page.ts'
import { startProxy } from './proxy.ts'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((closed) => server.close(closed))
  return port
}

function findMiniBrowser() {
  const isThere = (program) => !spawnSync(program, ['--help']).error
  const paths = readdirSync('/usr/lib').map((folder) => `/usr/lib/${folder}/webkit2gtk-4.1/MiniBrowser`)
  const found = isThere('WebKitWebDriver') && isThere('Xvfb') && paths.find((path) => existsSync(path))
  if (!found) throw new Error('Found no WebKit. On Debian: sudo apt-get install webkit2gtk-driver xvfb')
  return found
}

/** WebKitGTK on a display of its own, with as much of Puppeteer's interface as the tests use. */
export async function launchWebKit({ motion }) {
  const binary = findMiniBrowser()
  const home = mkdtempSync(join(tmpdir(), 'navscope-webkit-'))
  mkdirSync(join(home, '.config/gtk-3.0'), { recursive: true })
  writeFileSync(join(home, '.config/gtk-3.0/settings.ini'), `[Settings]\ngtk-enable-animations=${Number(motion)}\n`)
  const [port, proxy] = [await freePort(), await startProxy()]
  const screen = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x1000x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const DISPLAY = `:${parseInt((await once(screen.stdout, 'data'))[0])}`
  const driver = spawn('WebKitWebDriver', [`--port=${port}`], {
    env: {
      ...process.env,
      DISPLAY,
      HOME: home,
      XDG_CONFIG_HOME: join(home, '.config'),
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    },
    stdio: 'ignore',
  })
  const stop = () => [driver, screen].forEach((child) => child.kill())
  process.once('exit', stop)

  async function call(method, path, body) {
    // A script that is under way when its page goes into the back/forward cache never ends.
    const signal = path.endsWith('/execute/async') ? AbortSignal.timeout(10_000) : undefined
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      signal,
      body: body && JSON.stringify(body),
    })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`)
    return value
  }
  await vi.waitFor(() => call('GET', '/status'), { timeout: 30_000 })

  const capabilities = {
    proxy: { proxyType: 'manual', httpProxy: proxy.host },
    unhandledPromptBehavior: 'accept',
    'webkitgtk:browserOptions': { binary, args: ['--automation'] },
  }
  let session
  return {
    /** A driver has one session, and a new one is a new browser. So this ends the page before. */
    async newPage() {
      if (session) await call('DELETE', session)
      const { sessionId } = await call('POST', '/session', { capabilities: { alwaysMatch: capabilities } })
      const own = `/session/${sessionId}`
      session = own
      return new Page((method, path, body) => call(method, own + path, body), proxy)
    },
    async close() {
      if (session) await call('DELETE', session)
      process.off('exit', stop)
      stop()
      await once(driver, 'exit')
      proxy.close()
      rmSync(home, { recursive: true, force: true, maxRetries: 10 })
    },
  }
}
