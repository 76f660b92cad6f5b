import { afterAll, beforeAll, expect, test } from 'vitest'
import { startBackend } from '../leaks/backend.ts'
import { makeProject } from './project.ts'

// "Finish" throws what the page got, so a replay has the same error only if it did all the same.
const PAGE = `<!doctype html><title>Edges</title><a href="/other">Other</a>
<form onsubmit="log.push('submit'); return false"><input aria-label="Query"></form>
<p oncontextmenu="log.push('right'); return false">Row</p>
<p id="handle" onpointerdown="from = event.clientX" onpointerup="log.push(Math.round(event.clientX - from))">Handle</p>
<input type="file" aria-label="Picture"><iframe src="http://localhost:PORT/frame" height="40"></iframe>
<button id="stream" onclick="fetch('/stream').catch(() => {})">Listen</button>
<button id="worker" onclick="new Worker('/worker.js')">Work</button>
<button id="read" onclick="read()">Read</button>
<button id="finish" onclick="throw new Error([...log, innerWidth, document.cookie].join())">Finish</button>
<button id="locked" aria-disabled="true" onpointerdown="this.append('!')">Locked</button>
<div id="host"></div>
<script>
  log = []
  inner = host.attachShadow({ mode: 'closed' }).appendChild(document.createElement('input'))
  read = () => (indexedDB.open('app').onsuccess = ({ target }) =>
    (target.result.transaction('all').objectStore('all').get(1).onsuccess = (got) => {
      log.push(got.target.result)
      document.getElementById('finish').hidden = false
    }))
  document.getElementById('finish').hidden = true
</script>`

const SCRIPT = `export default async (page) => {
  await page.type('input', 'tea')
  await page.evaluate(() => document.forms[0].requestSubmit())
  await page.click('p', { button: 'right' })
  // What a frame of this tab puts in the session storage is no gap, though the page reacts to it.
  await page.evaluate(() => new Promise((resolve) => {
    const frame = document.body.appendChild(document.createElement('iframe'))
    onstorage = () => {
      frame.remove()
      setTimeout(resolve, 50)
    }
    frame.contentWindow.sessionStorage.draft = 'tea'
  }))
  const { x, y } = await (await page.$('#handle')).boundingBox()
  await page.mouse.move(x + 5, y + 5)
  await page.mouse.down()
  await page.mouse.move(x + 65, y + 5)
  await page.mouse.up()
  await page.click('#locked')
  await page.waitForSelector('::-p-text(Locked!)')
  await (await page.$('[type=file]')).uploadFile('storage.json')
  await page.click('iframe')
  await page.waitForFunction(() => document.activeElement.localName === 'iframe')
  await Promise.all([page.waitForResponse((one) => one.url().endsWith('/stream')), page.click('#stream')])
  await page.click('#worker')
  await page.evaluate(() => inner.focus())
  await page.keyboard.type('hush')
  await page.setViewport({ width: 800, height: 600 })
  await page.evaluate(() => new Promise(requestAnimationFrame))
  await page.click('#read')
  await page.locator('#finish').click()
}`

let project, server, url, recording
const requests: string[] = []

beforeAll(async () => {
  project = makeProject()
  server = await startBackend(({ url: path, socket }, response) => {
    requests.push(path)
    const answer = (type, body) => response.writeHead(200, { 'content-type': type }).end(body)
    if (path === '/stream') response.writeHead(200, { 'content-type': 'text/event-stream' }).write('\n')
    else if (path === '/worker.js') answer('text/javascript', "fetch('/from-worker').catch(() => {})")
    else answer('text/html', path === '/' ? PAGE.replace('PORT', socket.localPort) : 'Elsewhere')
  })
  url = `http://${server.host}/`
  const stores = [{ name: 'all', records: [{ key: 1, value: 'kept' }] }]
  project.write('storage.json', {
    cookies: [{ name: 'sid', value: 'a-session-of-mine', domain: '127.0.0.1' }],
    origins: [{ origin: url.slice(0, -1), indexedDB: [{ name: 'app', version: 1, stores }] }],
  })
  project.write('script.js', SCRIPT)
  await project.cli('record', url, '--out', 'a.json', '--script', 'script.js', '--storage-state', 'storage.json')
  recording = JSON.parse(project.text('a.json'))
})

afterAll(() => {
  server?.close()
  project?.remove()
})

test("a click on what is disabled, another site's frame and a closed shadow root are each marked at their step", () => {
  const marked = recording.steps.map(({ type, gaps = [] }) =>
    [type, ...gaps.map((gap) => /file|frame|stream|worker|closed|disabled|tab/.exec(gap)[0])].join(' '),
  )
  expect(marked).toEqual([
    'type',
    'submit',
    'rightClick',
    'drag disabled',
    'pickFiles frame',
    'click',
    'click closed',
    'resize',
    'click',
    'click',
  ])
})

test("the rest replays with its database and a stand-in cookie, and a worker's request is stopped", async () => {
  requests.length = 0
  const replay = async (...flags) =>
    JSON.parse((await project.cli('replay', 'a.json', '--url', url, '--json', ...flags)).stdout).recordings[0]
  expect(await replay()).toMatchObject({ status: 'no-answer', actual: 'GET /from-worker' })
  expect(await replay('--ignore-error', 'GET /')).toMatchObject({
    reproduced: true,
    actual: 'Error: submit,right,60,kept,800,sid=[redacted:sid]',
  })
  expect(new Set(requests.filter((path) => path !== '/favicon.ico'))).toEqual(new Set(['/', '/worker.js']))
})
