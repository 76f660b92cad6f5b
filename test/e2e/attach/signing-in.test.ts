import { chromium } from '@playwright/test'
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:https'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { findChrome } from '../../../src/automation/browser/find-chrome.ts'
import { startBackend } from '../leaks/backend.ts'
import { startNode } from '../leaks/run-node.ts'
import { copyPackage } from '../support/copy-package.ts'

let built, site, url
/** What each page has found in its storage. */
const found: string[] = []

/** Runs in the page. At `/sign-in` it stores one of each kind of thing, and everywhere it tells what it has. */
async function app() {
  const done = (request) =>
    new Promise((resolve) => {
      request.onsuccess = () => resolve(request.result)
    })
  const opening = indexedDB.open('auth', 3)
  opening.onupgradeneeded = () => opening.result.createObjectStore('users').createIndex('byName', 'name')
  const database = await done(opening)
  const users = () => database.transaction('users', 'readwrite').objectStore('users')
  if (location.pathname === '/sign-in') {
    document.cookie = 'session=abc'
    localStorage.theme = 'dark'
    const user = { name: 'Zoë', since: new Date(0), key: new Uint8Array([1, 2]), big: 7n, none: null, list: [[]] }
    await done(users().put(user, ['user', 1]))
  }
  const user = await done(users().index('byName').get('Zoë'))
  const told = [
    document.cookie,
    localStorage.theme,
    user?.since.getTime(),
    user?.key.at(1),
    typeof user?.big,
    user?.list.length,
  ]
  await fetch(`/found?${told.join('|')}`)
  document.body.append('Done')
}
const SIGNED_IN = 'session=abc|dark|0|2|bigint|1'

beforeAll(async () => {
  built = copyPackage()
  site = await startBackend((request, response) => {
    if (request.url.startsWith('/found?')) found.push(decodeURIComponent(request.url.slice(7)))
    if (request.url === '/private') response.writeHead(401, { 'www-authenticate': 'Basic' }).end()
    else
      response
        .writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
        .end(`<body><script>(${app.toString()})()</script>`)
  })
  url = `http://${site.host}`
})

afterAll(() => {
  site?.close()
  built?.remove()
})

function start(...args) {
  const run = startNode([built.cli, ...args], { cwd: built.dir })
  onTestFinished(() => {
    run.child.kill()
    return run.ended
  })
  return run
}

async function foundWith(file) {
  writeFileSync(join(built.dir, 'empty.json'), '{ "version": 1, "steps": [] }')
  found.length = 0
  expect(await start('replay', 'empty.json', '--url', url, '--storage-state', file).ended).toMatchObject({ code: 0 })
  return found[0]
}

async function inPlaywright(storageState, path) {
  const browser = await chromium.launch({ executablePath: findChrome() })
  onTestFinished(() => browser.close())
  const page = await browser.newPage({ storageState })
  await page.goto(url + path)
  await page.getByText('Done').waitFor()
  return page.context()
}

test('all that Playwright saves is restored, IndexedDB too', async () => {
  const context = await inPlaywright(undefined, '/sign-in')
  await context.storageState({ path: join(built.dir, 'playwright.json'), indexedDB: true })
  expect(await foundWith('playwright.json')).toBe(SIGNED_IN)
})

test('`open --save-storage` writes a private file, which Navscope and Playwright both read', async () => {
  const file = join(built.dir, 'saved.json')
  const { child, ended } = start('open', `${url}/sign-in`, '--headless', '--save-storage', file)
  await expect.poll(() => readFileSync(file, 'utf8'), { timeout: 60_000 }).toContain('Zoë')
  child.kill('SIGINT')
  await ended
  expect(statSync(file).mode & 0o777).toBe(0o600)
  expect(await foundWith(file)).toBe(SIGNED_IN)
  found.length = 0
  await inPlaywright(file, '/')
  expect(found).toEqual([SIGNED_IN])
})

test('`open` stays open at a prompt for a password', async () => {
  const { output } = start('open', `${url}/private`, '--headless')
  await expect.poll(() => output.stdout, { timeout: 60_000 }).toContain('Chrome is open')
})

test('`open` stays open on a self-signed certificate, and the other commands name it', async () => {
  const make = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem'
  execFileSync('openssl', make.split(' '), { cwd: built.dir, stdio: 'ignore' })
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(built.dir, name)))
  const server = createServer({ key, cert }, (_, response) => response.end('Hello'))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const secure = `https://127.0.0.1:${server.address().port}/`

  expect((await start('leaks', '--url', secure).ended).stderr).toMatch(
    /certificate is not trusted.*--ignore-https-errors/,
  )
  const { output } = start('open', secure, '--headless')
  await expect.poll(() => output.stdout, { timeout: 60_000 }).toContain('Chrome is open')
  expect(output.stderr).toContain('net::ERR_CERT_AUTHORITY_INVALID')
})
