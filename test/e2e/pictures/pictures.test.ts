import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { readRecording } from '../../../src/recording/read.ts'
import { writeRecording } from '../../../src/recording/write.ts'
import { startBackend } from '../leaks/backend.ts'
import { openExport, recordIn } from './record.ts'

const folder = mkdtempSync(join(tmpdir(), 'navscope-pictures-'))
const svg = (content) => `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">${content}</svg>`
const FILES = {
  '/': ['text/html', readFileSync(join(import.meta.dirname, 'gallery.html'))],
  '/empty': ['text/html', '<!doctype html><button>Go</button>'],
  '/frame': ['text/html', '<!doctype html><body style="background: pink"><button>Inside</button>'],
  '/gallery.css': [
    'text/css',
    `@import url(imported.css); :root { --line: 9px } * { caret-color: transparent } p { margin: 4px }
    nav:not(:hover) button { visibility: hidden } nav:hover { background: skyblue } #name:focus { background: khaki; outline: 0 }
    #list { width: 200px; height: 90px; overflow: auto } .background { height: 40px; background: url("photo.png") }
    dialog::backdrop { background: #0008 } .unused { background: url(unused.png) }`,
  ],
  '/imported.css': ['text/css', '.imported { border-left: 80px solid green }'],
  '/shape.svg': ['image/svg+xml', svg('<rect width="40" height="40" fill="brown"/>')],
  '/sprite.svg': ['image/svg+xml', svg('<symbol id="dot"><rect width="40" height="40" fill="blue"/></symbol>')],
}
const asked = []

let browser, server, url

beforeAll(async () => {
  browser = await launchChrome()
  const photo = await (
    await browser.newPage()
  ).evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 600, height: 300 })
    Object.assign(canvas.getContext('2d'), { fillStyle: 'crimson' }).fillRect(0, 0, 300, 300)
    return canvas.toDataURL().split(',')[1]
  })
  FILES['/photo.png'] = ['image/png', Buffer.from(photo, 'base64')]
  server = await startBackend((request, response) => {
    const [type = 'text/plain', body] = FILES[request.url] ?? []
    asked.push(request.url)
    response.writeHead(body ? 200 : 404, { 'content-type': type }).end(body)
  })
  url = `http://${server.host}`
})

afterAll(async () => {
  await browser?.close()
  server?.close()
  rmSync(folder, { recursive: true })
})

/** Runs in a page: how many pixels of two screenshots differ clearly. */
async function countDifferences(...shots) {
  const [one, other] = await Promise.all(
    shots.map(async (base64) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` })
      await image.decode()
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')
      context.drawImage(image, 0, 0)
      return context.getImageData(0, 0, 780, 580).data
    }),
  )
  let count = 0
  for (let at = 0; at < one.length; at += 4)
    if ([0, 1, 2].some((channel) => Math.abs(one[at + channel] - other[at + channel]) > 60)) count++
  return count
}

test('each picture looks as the page did, with the target marked, and what has not changed is stored once', async () => {
  const { page, read } = await recordIn(browser, url)
  const shots = []
  const shoot = async () => shots.push(await page.screenshot({ encoding: 'base64', captureBeyondViewport: false }))
  async function click(selector, frame = page) {
    await frame.hover(selector)
    await shoot()
    await page.mouse.down()
    await page.mouse.up()
  }
  await click('#change')
  await page.waitForSelector('#kept[style]')
  await click('#name')
  await shoot()
  await page.keyboard.type('Ann')
  await click('button', page.frames()[1])
  await click('#open')
  await click('#close')
  await read()
  await page.reload()
  await page.hover('nav')
  await click('#item')

  const recording = readRecording(writeRecording(await read()), 'a.json')
  const steps = recording.steps.flatMap(({ type }, index) => (/click|type/.test(type) ? index + 1 : []))
  expect(recording.steps.map(({ picture }) => picture.lacks ?? picture.root)).toEqual(
    recording.steps.map(() => expect.any(Number)),
  )
  expect(JSON.stringify(recording).match(/nav:hover|Styled by a script/g).length).toBeLessThanOrEqual(6)
  expect(JSON.stringify(recording).match(/nav:hover/g)).toHaveLength(1)
  expect(asked).not.toContain('/unused.png')

  const viewer = await openExport(browser, join(folder, 'gallery.html'), recording)
  const seen = []
  for (const [at, step] of steps.entries()) {
    const frame = await viewer.show(step)
    const marked = await frame.evaluate(({ contentDocument }) => {
      const pages = [contentDocument, contentDocument.querySelector('iframe').contentDocument]
      const mark = pages.map((one) => one.querySelector('navscope-mark')).find(Boolean)
      const { x, y, width, height } = mark.getBoundingClientRect()
      const target = mark.ownerDocument.elementFromPoint(x + width / 2, y + height / 2)
      mark.remove()
      return target.id || target.textContent
    })
    // On whole pixels, as the page itself was.
    await frame.evaluate(({ style }) => Object.assign(style, { position: 'fixed', left: 0, top: 0 }))
    const drawn = await viewer.page.screenshot({ encoding: 'base64', captureBeyondViewport: false })
    await frame.evaluate(({ style }) => {
      style.position = ''
    })
    seen.push([marked, (await viewer.page.evaluate(countDifferences, shots[at], drawn)) < 400])
  }
  expect(seen).toEqual(['change', 'name', 'name', 'Inside', 'open', 'close', 'item'].map((target) => [target, true]))
  expect(await viewer.page.evaluate(countDifferences, shots[0], shots[1])).toBeGreaterThan(10_000)
})

test('past a limit a step says so, and the other pictures are kept', async () => {
  const { page, read } = await recordIn(browser, `${url}/empty`)
  const clickAfter = async (change) => {
    await page.evaluate(change)
    await page.click('button')
  }
  await clickAfter(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 100, height: 100 })
    const context = canvas.getContext('2d')
    for (let at = 0; at < 625; at++)
      if (Math.sin(at * at) > 0) context.fillRect((at % 25) * 4, Math.floor(at / 25) * 4, 4, 4)
    document.body.append(canvas)
  })
  await clickAfter(() => document.body.insertAdjacentHTML('beforeend', `<div hidden>${'<i></i>'.repeat(50_000)}</div>`))
  await clickAfter(() => document.querySelectorAll('div, canvas').forEach((one) => one.remove()))
  const recording = await read()
  expect(recording.steps.map(({ picture: { root, lacks }, gaps }) => [root !== undefined, lacks, gaps])).toEqual([
    [true, [expect.stringContaining('QR code')], undefined],
    [false, [expect.stringContaining('more than 50,000 elements')], undefined],
    [true, undefined, undefined],
  ])
  const viewer = await openExport(browser, join(folder, 'limit.html'), recording)
  const rows = await viewer.page.waitForSelector('.row-list')
  expect(await rows.evaluate(({ innerText }) => innerText.replace(/\s+/g, ' '))).toBe(
    '1 Click Go 2 Click Go no picture 3 Click Go',
  )
})

test('a target that was named while the pointer rested on it is named again once the page has changed', async () => {
  const { page, read } = await recordIn(browser, `${url}/empty`)
  await page.hover('button')
  // The recorder's own timer for the rest is shorter, and so has fired by then.
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)))
  await page.evaluate(() => document.body.insertAdjacentHTML('beforeend', '<button>Go</button>'))
  await page.mouse.down()
  await page.mouse.up()
  expect((await read()).steps.map(({ target }) => target)).toEqual([{ role: 'button', name: 'Go', index: 0 }])
})

test("a stranger's picture runs no script, and does not so much as connect", async () => {
  let connections = 0
  const listener = createServer((socket) => {
    connections++
    socket.destroy()
  })
  await new Promise((resolve) => listener.listen(0, '127.0.0.1', resolve))
  const away = `http://127.0.0.1:${listener.address().port}/`
  const run = 'top.hasRun = true'
  const css = `@import "${away}"; @font-face { font-family: a; src: url(${away}) } * { font-family: a; background: url(${away}) }`
  const content = [
    [
      'a',
      { href: away, HREF: away, ping: away, target: '_top', onclick: run, style: 'display: block; height: 40px' },
      'Link',
    ],
    ['script', {}, run],
    ['SCRIPT', { src: away }],
    ['img', { src: away, srcset: away, onerror: run, name: 'createElementNS' }],
    ['link', { rel: 'preconnect', href: away }],
    ['x:link', { rel: 'stylesheet', href: away }],
    ['meta', { 'http-equiv': 'refresh', content: `0; ${away}` }],
    ['base', { href: away }],
    ['iframe', { src: away, srcdoc: `<link rel=preconnect href=${away}>`, sandbox: 'allow-scripts' }],
    ['object', { data: away }],
    ['video', { src: away, poster: away, autoplay: '' }],
    ['form', { action: away }, ['input', { name: 'appendChild' }], ['button', {}, 'Send']],
    ['style', {}, ['#css', {}, css]],
    [
      'svg',
      { onload: run },
      ['image', { href: away }],
      ['a', { href: away }, ['set', { attributeName: 'href', to: away }]],
    ],
    [
      'svg',
      {},
      [
        'use',
        { href: 'navscope:0#a' },
        ['#file', { type: 'image/svg+xml' }, svg(`<g id="a" onload="${run}"><image href="${away}"/></g>`)],
      ],
    ],
    [
      'img',
      { src: 'navscope:0' },
      ['#file', { type: 'image/svg+xml' }, svg(`<script>${run}</script><image href="${away}"/>`)],
    ],
  ]
  const html = (...children) => ['html', {}, ['body', {}, ...children]]
  const recording = {
    steps: [
      {
        type: 'click',
        target: { text: `<img src=${away}>` },
        note: `</script><script>${run}</script>`,
        picture: { time: 0, root: 0 },
      },
    ],
    answers: [],
    pictureParts: [html(...content, ['iframe', {}, html(...content)])],
  }
  const { page, show } = await openExport(browser, join(folder, 'stranger.html'), recording)
  const frame = await show(1)
  for (const selector of ['a', 'button']) {
    const point = await frame.evaluate((own, wanted) => {
      const [outer, inner] = [own, own.contentDocument.querySelector(wanted)].map((one) => one.getBoundingClientRect())
      const scale = outer.width / own.offsetWidth
      return [outer.x + (inner.x + 5) * scale, outer.y + (inner.y + 5) * scale]
    }, selector)
    await page.mouse.click(...point)
  }
  await page.waitForNetworkIdle({ idleTime: 300 })
  expect(await frame.evaluate(({ contentDocument }) => contentDocument.body.innerText)).toMatch(/Link\s+Send/)
  expect([await page.evaluate('window.hasRun'), connections]).toEqual([undefined, 0])
  // The same page without the viewer's care would have connected.
  await (await browser.newPage()).setContent(`<link rel="preconnect" href="${away}"><img src="${away}">`)
  await expect.poll(() => connections).toBeGreaterThan(0)
  listener.close()
})
