import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { afterAll, afterEach, assert, beforeAll, beforeEach, expect, vi } from 'vitest'
import { launchBrowser, prefer } from '../support/browsers.ts'
import { serveApp } from '../support/serve-app.ts'
import { watchComplaints } from '../views/controls.ts'
import { createLibrary, Library } from './site/library.tsx'
import { POLLING } from './tab.ts'

/** Waits until the page is at `href` with that heading on top. */
async function toBeAt({ page }, href, heading) {
  const read = () => [location.href.slice(location.origin.length), front()?.querySelector('h1')?.textContent]
  await vi.waitFor(async () => expect(await page.evaluate(read)).toEqual([href, heading]), POLLING)
  return { pass: true, message: () => `The page shows ${heading} at ${href}.` }
}

expect.extend({ toBeAt })

function render(html, url) {
  const nav = createLibrary('/served')
  nav.openLink(url.slice('/served'.length) || '/')
  return html.replace('></div>', () => `>${renderToString(createElement(Library, { nav }))}</div>`)
}

/**
 * The site in `site/` behind a server of its own, which renders what is under `/served`. As `localhost` the same server
 * is another site: an identity provider. Each test gets a new browser tab, and is signed out.
 */
export function openSite() {
  let app, browser, server
  const site = {
    load: (href) => site.page.goto(site.origin + href),
    run: (code, ...args) => site.page.evaluate(code, ...args),
    go: (delta) => site.page.evaluate((by) => void setTimeout(() => history.go(by)), delta),
  }

  async function answer(request, response) {
    const { pathname, search } = new URL(request.url, site.origin)
    const redirect = (location, headers) => response.writeHead(302, { location, ...headers }).end()
    const signedIn = { 'set-cookie': 'signedIn=yes; Path=/' }
    response.setHeader('cache-control', 'no-cache')
    if (pathname === '/content') return site.content.then(() => response.end())
    if (pathname === '/auth/start')
      return redirect(`${site.origin.replace('127.0.0.1', 'localhost')}/provider${search}`)
    if (pathname === '/auth/redeem') {
      const isRight = (await text(request)) === 'right'
      return response.writeHead(isRight ? 200 : 401, isRight ? signedIn : {}).end()
    }
    if (pathname === '/auth/done') return redirect('/', signedIn)
    if (pathname === '/provider') {
      const link = (name, href) => `<p><a href="${site.origin}${href}">${name}</a>`
      const links = [
        link('Allow', `/callback${search}&amp;code=right`),
        link('Allow wrongly', `/callback${search}&amp;code=wrong`),
        link('Allow on the server', '/auth/done'),
      ]
      return response
        .setHeader('content-type', 'text/html')
        .end(`<!doctype html><link rel="icon" href="data:,">${links.join('')}`)
    }
    if (site.isChunkMissing && pathname.includes('/late-')) return response.writeHead(503).end()
    const built = await fetch(new URL(pathname, app.url), { headers: { accept: request.headers.accept ?? '*/*' } })
    const body = await built.text()
    response.writeHead(built.status, { 'content-type': built.headers.get('content-type') ?? 'text/plain' })
    return response.end(pathname.startsWith('/served') ? render(body, request.url) : body)
  }

  beforeAll(async () => {
    ;[app, browser] = await Promise.all([serveApp(join(import.meta.dirname, 'site')), launchBrowser()])
    server = createServer((request, response) => void answer(request, response)).listen(0, '127.0.0.1')
    await once(server, 'listening')
    site.origin = `http://127.0.0.1:${server.address().port}`
  })
  beforeEach(async () => {
    Object.assign(site, { page: await browser.newPage(), content: Promise.resolve(), isChunkMissing: false })
    site.complaints = watchComplaints(site.page)
    await site.page.setViewport({ width: 500, height: 600 })
    await prefer(site.page)
  })
  afterEach(async () => {
    await site.page.evaluate(() => {
      document.cookie = 'signedIn=; Path=/; Max-Age=0'
    })
    await site.page.close()
    assert.deepEqual(site.complaints, [])
  })
  afterAll(async () => {
    await Promise.all([browser?.close(), app?.close()])
    server?.close().closeAllConnections()
  })
  return site
}
