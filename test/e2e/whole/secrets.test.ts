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
import { listPictures } from '../../../src/recording/pictures/step-pictures.ts'
import { writeRecording } from '../../../src/recording/write.ts'
import { startBackend } from '../leaks/backend.ts'

const FORM = `<a href="/b">b</a><input type="password" id="password"><input autocomplete="cc-number" id="card">
  <input aria-label="API key" id="key"><input aria-label="Remark" id="remark"><button id="go">Go</button>
  <input aria-label="Subject" id="subject"><p contenteditable id="draft">Dear</p><input type="file" id="file">`

let browser, server

const echoMessages = (socket) => socket.on('message', (data, binary) => socket.send(data, { binary }))

/** A URL in this spelling gives nothing away, so only the message can. */
const fromHex = (hex) => Buffer.from(hex, 'hex').toString()

beforeAll(async () => {
  browser = await launchChrome()
  // It answers with the body and the header that the request names.
  server = await startBackend(({ url, headers }, response) => {
    if (url.startsWith('/events'))
      return response
        .writeHead(200, { 'content-type': 'text/event-stream' })
        .end(`data: ${fromHex(url.slice('/events/'.length))}\n\n`)
    const { body, name = 'x-none', value = '', encoding } = JSON.parse(decodeURIComponent(headers['x-echo'] ?? '{}'))
    response
      .writeHead(200, { 'content-type': url.startsWith('/api') ? 'text/plain' : 'text/html', [name]: value })
      .end(body ?? FORM, encoding)
  }, echoMessages)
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

const overSocket = (code) => (page) =>
  run(
    page,
    `const socket = new WebSocket('/socket')
    socket.onopen = () => socket.send(${code})
    await new Promise((resolve) => (socket.onmessage = resolve))`,
  )
const asEvent = (text) => (page) =>
  run(
    page,
    `const source = new EventSource('/events/${Buffer.from(text).toString('hex')}')
    await new Promise((resolve) => (source.onmessage = resolve))
    source.close()`,
  )
const picking =
  (parts, name = 'a.txt') =>
  (page) =>
    run(
      page,
      `const transfer = new DataTransfer()
    transfer.items.add(new File(${parts}, ${json(name)}))
    file.files = transfer.files
    file.dispatchEvent(new Event('change', { bubbles: true }))
    await file.files[0].text()`,
    ).then(() => page.click('#go'))
/** With a slip in the middle, so that no run of keys has the whole text. */
const mistyping = (id, text) => async (page) => {
  await page.type(id, `${text.slice(0, 5)}!`)
  await page.keyboard.press('Backspace')
  await page.keyboard.type(text.slice(5))
}

const adding = (tag, fields) => (page) =>
  run(
    page,
    `document.body.append(Object.assign(document.createElement('${tag}'), ${json(fields)})); await fetch('/api')`,
  )

/** The click that follows all of these takes the picture. */
const showing = (code) => (page) =>
  run(page, `const part = document.body.appendChild(document.createElement('div')); ${code}`)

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
  'an answer in Latin-1': (s) => ask('/api', {}, { body: json({ name: 'Zoë', token: s }), encoding: 'latin1' }),
  'an answer in UTF-16': (s) => ask('/api', {}, { body: `\ufeff${json({ token: s })}`, encoding: 'utf16le' }),
  "a socket's message": (s) => overSocket(json(`42${json(['auth', { token: s }])}`)),
  'a server-sent event': (s) => asEvent(json({ token: s })),
  'a picked file': (s) => picking(json([json({ apiKey: s })])),
  'a <meta>': (s) => adding('meta', { name: 'csrf-token', content: s }),
  'a hidden field': (s) => adding('input', { type: 'hidden', name: '_csrf', value: s }),
  'a field that is sent key by key': (s) => async (page) => {
    await run(page, `password.oninput = () => fetch('/api?check=' + encodeURIComponent(password.value))`)
    await page.type('#password', s)
  },
  'a field that is put into the address key by key': (s) => async (page) => {
    await run(page, `key.oninput = () => history.replaceState(null, '', '?q=' + encodeURIComponent(key.value))`)
    await page.type('#key', s)
  },
}

/** Where the same value may turn up with nothing to give it away. */
const ECHOES = [
  (s) => typing('#remark', s),
  (s) => mistyping('#subject', s),
  (s) => mistyping('#draft', s),
  (s) => overSocket(json(`Hello ${s}`)),
  (s) => overSocket(`new TextEncoder().encode(${json(`\0${s}`)})`),
  (s) => asEvent(s),
  (s) => picking(json([s]), `${s}.txt`),
  (s) => picking(`[new Uint8Array([255, 0]), ${json(s)}]`),
  (s) => post(json({ note: `It is ${s}.`, [s]: 1 })),
  (s) => answering(json({ inner: json([s]) })),
  (s) => answering(`<p>${s}</p><p>${s.toUpperCase()}</p>`),
  (s) => (page) => run(page, `console.error(${json(`Refused ${s}`)}, 'twice')`),
  (s) => ask(`/api/${encodeURIComponent(s)}?next=${encodeURIComponent(`/a?b=${encodeURIComponent(s)}`)}`),
  (s) => (page) => run(page, `console.error('Refused', ${json({ given: s })})`),
  (s) => (page) => run(page, `console.error('Refused %s%c', ${json(s)}, 'color: red')`),
  (s) => (page) => run(page, `reportError(new Error('Bad ' + ${json(s)}))`),
  (s) =>
    showing(
      `Object.assign(part, { textContent: ${json(s)}, title: ${json(s)} }).dataset.user = ${json(json({ name: s }))}`,
    ),
  (s) =>
    showing(
      `for (const letter of ${json(s)}) part.append(Object.assign(document.createElement('b'), { textContent: letter, className: 'box '.repeat(60) }))`,
    ),
  (s) =>
    showing(
      `part.attachShadow({ mode: 'open' }).append(Object.assign(document.createElement('input'), { value: ${json(s)} }))`,
    ),
  (s) =>
    showing(
      `part.appendChild(document.createElement('style')).sheet.insertRule(${json(`p::after { content: ${json(s)} }`)})`,
    ),
  (s) => showing(`part.appendChild(document.createElement('canvas')).getContext('2d').fillText(${json(s)}, 9, 9)`),
  (s) => async (page) => {
    await run(page, `go.textContent = ${json(s)}`)
    return page.click('#go')
  },
]

const ANY_PART = /Zq81|Xv52/i
const secret = fc
  .string({ unit: fc.constantFrom('%s', ...'a7 &#=?/%+"\\{}[]'.split('')), maxLength: 4 })
  .map((middle) => `Zq81${middle}Xv52`)

/** What the page has in session storage as it loads, which is what the page before it left there. */
const KEEP_LEFT = `globalThis.left = Object.entries(sessionStorage).filter(([key]) => key.startsWith('navscope'))`
const READ_JOURNAL = `const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)))
  return done((await done(indexedDB.open('navscope'))).transaction('entries').objectStore('entries').getAll())`

/** Records while `work` uses the page. Gives both kinds of recording, and all that Navscope has made of them or stored. */
async function record(work, { before, path = '' } = {}) {
  const context = await browser.createBrowserContext()
  const [page, url] = [await context.newPage(), `http://${server.host}/`]
  const connection = await connectToPage(await page.createCDPSession())
  if (before) await page.goto(url).then(() => before(page))
  await page.evaluateOnNewDocument(KEEP_LEFT)
  await page.evaluateOnNewDocument(attachScriptFor(url, { records: true }))
  await page.goto(url + path)
  const note = async (text) => (await connection.waitForAgent(10_000)).call('noteStep', { index: 0, note: text })
  await work(page, note)
  await page.reload()
  const agent = await connection.waitForAgent(10_000)
  const reader = new WholeReader()
  await reader.update(agent, true)
  const [whole, navigation] = [reader.recording, await agent.call('getRecording', {})]
  const stored = [await run(page, READ_JOURNAL), await page.evaluate('left'), await agent.call('read', { after: 0 })]
  await context.close()
  const written = [whole, navigation].flatMap((recording) => [
    ...[writeRecording, toPlaywright, toVitest, toMarkdown, toMermaid].map((write) => write(recording, { title: 't' })),
    ...stepLines(recording, (_, text) => text),
    ...contentLines(recording),
  ])
  const textOf = (child) =>
    typeof child === 'string' ? child : (whole.pictureParts[child] ?? child).slice(2).map(textOf).join('')
  const pictures = listPictures(whole).map(({ picture }) => textOf(picture.root))
  const lines = [...written, ...pictures, toHar(whole), ...stored.flat().map((one) => json(one))]
  const parts = [
    ...whole.answers.flatMap((one) => [one, ...(one.messages ?? [])]),
    ...whole.steps.flatMap(({ files = [] }) => files),
  ]
  const inBytes = parts.map(({ base64 = '' }) => atob(base64).replaceAll('\0', ''))
  return {
    whole,
    holding: (pattern) =>
      [...lines, ...inBytes]
        .join('\n')
        .split('\n')
        .filter((line) => pattern.test(line)),
  }
}

test.for(Object.keys(SOURCES))(
  'a secret in %s is in no file, export, log or storage, wherever else it turns up',
  async (source) => {
    const property = fc.asyncProperty(secret, fc.boolean(), async (value, echoesFirst) => {
      async function work(page, note) {
        const echo = async () => {
          for (const place of ECHOES) await place(value)(page)
        }
        const plant = () => source in STORED || SOURCES[source](value)(page)
        await (echoesFirst ? echo() : plant())
        await page.reload()
        await (echoesFirst ? plant() : echo())
        await note(`I used ${value}`)
      }
      const { whole, holding } = await record(work, { before: STORED[source]?.(value) })
      expect(whole.answers.length).toBeGreaterThanOrEqual(4)
      expect(holding(/"#shadow".*\[redacted:/)).not.toEqual([])
      expect(holding(/image\/webp/)).toEqual([])
      expect(holding(ANY_PART)).toEqual([])
    })
    // For a longer search, with new seeds: RUNS=20.
    await fc.assert(
      property,
      process.env.RUNS
        ? { numRuns: Number(process.env.RUNS), endOnFailure: true }
        : { numRuns: 1, seed: source.length, endOnFailure: true },
    )
  },
)

test('a token that only its looks give away is in nothing either: in a path, a URL, an error or a log line', async () => {
  const jwt = ['{"alg":"HS256"}', '{"id":7}'].map((part) => btoa(part).replaceAll('=', '')).join('.') + '.Zq81jwtXv52'
  const { whole, holding } = await record(
    async (page) => {
      await run(page, `history.pushState(null, '', '/welcome#${jwt}'); reportError(new Error('Expired: ${jwt}'))`)
      await answering('Sent with Authorization: Bearer Zq81bearerXv52')(page)
    },
    { path: 'reset/Zq81pathXv52' },
  )
  expect(holding(ANY_PART)).toEqual([])
  expect(whole.start.url).toMatch(/^\/reset\/\[redacted:\w+]$/)
})

test('a code in single boxes is taken out, and ids that share its digits stay', async () => {
  const body = json({ id: 4, items: [{ id: 8, sku: 'a-1' }], token: '$undefined', next: '$undefined' })
  const { whole, holding } = await record(async (page) => {
    await run(page, `document.body.innerHTML += '<p>' + '<input maxlength="1">'.repeat(6) + '</p>'`)
    for (const [at, digit] of '481516'.split('').entries()) await page.type(`p input:nth-child(${at + 1})`, digit)
    await post(json({ code: '481516' }))(page)
    await ask('/api/users/4', {}, { body })(page)
  })
  expect(holding(/481516/)).toEqual([])
  expect(whole.steps.flatMap(({ text }) => text ?? [])).toEqual(Array(6).fill(expect.stringContaining('[redacted:')))
  expect(whole.answers.at(-1)).toMatchObject({ url: '/api/users/4', body })
})
