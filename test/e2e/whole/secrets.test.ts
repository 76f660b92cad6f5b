import fc from 'fast-check'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { connectToPage } from '../../../src/automation/browser/connect-to-page.ts'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { attachScriptFor } from '../../../src/automation/browser/page-scripts.ts'
import { WholeReader } from '../../../src/bridge/whole-reader.ts'
import { contentLines } from '../../../src/cli/content-lines.ts'
import { stepLines } from '../../../src/cli/step-lines.ts'
import { toHar } from '../../../src/recording/exports/har.ts'
import { toMarkdown } from '../../../src/recording/exports/markdown.ts'
import { toMermaid } from '../../../src/recording/exports/mermaid.ts'
import { toPlaywright, toVitest } from '../../../src/recording/exports/tests.ts'
import { planReplay } from '../../../src/recording/whole/staging.ts'
import { writeRecording } from '../../../src/recording/write.ts'
import { startBackend } from '../leaks/backend.ts'

const FORM = `<a href="/b">b</a><input type="password" id="password"><input autocomplete="cc-number" id="card">
  <input aria-label="API key" id="key"><input aria-label="Remark" id="remark"><button id="go">Go</button>`

let browser, server

beforeAll(async () => {
  browser = await launchChrome()
  // It answers with the body and the header that the request names.
  server = await startBackend(({ url, headers }, response) => {
    const { body, name = 'x-none', value = '' } = JSON.parse(decodeURIComponent(headers['x-echo'] ?? '{}'))
    response
      .writeHead(200, { [name]: value, 'content-type': url.startsWith('/api') ? 'text/plain' : 'text/html' })
      .end(body ?? FORM)
  })
})

afterAll(async () => {
  await browser?.close()
  server?.close()
})

const json = JSON.stringify
const run = (page, code) => page.evaluate(`(async () => { ${code} })()`)
const ask =
  (url, init = {}, echo = {}) =>
  (page) => {
    const headers = { 'x-echo': encodeURIComponent(json(echo)), ...init.headers }
    return run(page, `await (await fetch(${json(url)}, ${json({ ...init, headers })})).text()`)
  }
const post = (body) => ask('/api', { method: 'POST', body })
const answering = (body) => ask('/api', {}, { body })
const typing = (id, text) => (page) => page.type(id, text)
const store = (area, key, value) => (page) => run(page, `${area}.setItem(${json(key)}, ${json(value)})`)

const intoDatabase = (record) => (page) =>
  run(
    page,
    `const request = indexedDB.open('app')
    request.onupgradeneeded = () => request.result.createObjectStore('all').put({ ...${json(record)}, at: new Date() }, 1)
    await new Promise((resolve) => (request.onsuccess = () => resolve(request.result.close())))`,
  )

/** What gives a secret away. The first few are there before the recording begins. */
const STORED = {
  'local storage': (s) => store('localStorage', 'accessToken', s),
  'JSON in JSON in session storage': (s) => store('sessionStorage', 'persist', json({ user: json({ password: s }) })),
  'a cookie': (s) => (page) => run(page, `document.cookie = 'sid=' + encodeURIComponent(${json(s)})`),
  IndexedDB: (s) => intoDatabase({ refreshToken: s }),
}
const SOURCES = {
  ...STORED,
  'a password field': (s) => typing('#password', s),
  'a card field': (s) => typing('#card', s),
  'a field with a secret label': (s) => typing('#key', s),
  "a request's JSON": (s) => post(json({ user: [{ password: s }] })),
  'a form': (s) => post(`a=1&${new URLSearchParams({ client_secret: s }).toString()}`),
  'a query': (s) => ask(`/api?api_key=${encodeURIComponent(s)}`),
  "a request's header": (s) => ask('/api', { headers: { authorization: `Bearer ${s}` } }),
  "an answer's JSON": (s) => answering(json({ credentials: { value: s } })),
  "an answer's header": (s) => ask('/api', {}, { name: 'x-auth-token', value: s }),
}

/** Where the same value may turn up with nothing to give it away. */
const ECHOES = [
  (s) => typing('#remark', s),
  (s) => post(json({ note: `It is ${s}.`, [s]: 1 })),
  (s) => answering(json({ inner: json([s]) })),
  (s) => answering(`<p>${s}</p>`),
  (s) => ask(`/api/${encodeURIComponent(s)}?next=${encodeURIComponent(`/a?b=${encodeURIComponent(s)}`)}`),
  (s) => (page) => run(page, `console.error('Refused', ${json({ given: s })})`),
  (s) => (page) => run(page, `console.error('Refused %s%c', ${json(s)}, 'color: red')`),
  (s) => (page) => run(page, `reportError(new Error('Bad ' + ${json(s)}))`),
  (s) => async (page) => (await run(page, `go.textContent = ${json(s)}`), page.click('#go')),
]

const ANY_PART = /Zq81|Xv52/i
const secret = fc
  .string({ unit: fc.constantFrom(...'a7 &#=?/%+"\\{}[]'.split('')), maxLength: 4 })
  .map((middle) => `Zq81${middle}Xv52`)

async function recordPlanting(source, value, echoesFirst) {
  const context = await browser.createBrowserContext()
  const [page, url] = [await context.newPage(), `http://${server.host}/`]
  const connection = await connectToPage(await page.createCDPSession())
  if (source in STORED) {
    await page.goto(url)
    await SOURCES[source](value)(page)
  }
  await page.evaluateOnNewDocument(attachScriptFor(url, { records: true }))
  await page.goto(url)
  const echo = async () => {
    for (const place of ECHOES) await place(value)(page)
  }
  const plant = () => source in STORED || SOURCES[source](value)(page)
  await (echoesFirst ? echo() : plant())
  await page.reload()
  await (echoesFirst ? plant() : echo())
  const reader = new WholeReader()
  await reader.update(await connection.waitForAgent(10_000), true)
  await context.close()
  return reader.recording
}

test.for(Object.keys(SOURCES))(
  'a secret in %s is in no file, export or log, wherever else it turns up',
  async (source) => {
    const property = fc.asyncProperty(secret, fc.boolean(), async (value, echoesFirst) => {
      const recording = await recordPlanting(source, value, echoesFirst)
      const exports = [writeRecording, toPlaywright, toVitest, toMarkdown, toMermaid].map((write) =>
        write(recording, { title: 't' }),
      )
      const log = [...stepLines(recording, (_, text) => text), ...contentLines(recording)]
      expect(recording.answers.length).toBeGreaterThanOrEqual(4)
      expect(
        [...exports, toHar(planReplay(recording, {}).staging), ...log]
          .join('\n')
          .split('\n')
          .filter((line) => ANY_PART.test(line)),
      ).toEqual([])
    })
    // For a longer search, with new seeds: RUNS=20.
    await fc.assert(
      property,
      process.env.RUNS
        ? { numRuns: Number(process.env.RUNS), endOnFailure: true }
        : { numRuns: 2, seed: source.length, endOnFailure: true },
    )
  },
)
