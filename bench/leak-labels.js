// Labels each screen of the libraries' corpus by what ten visits add to a page with no Navscope in it.
//   node bench/leak-labels.js [/case/Export…]
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import puppeteer from 'puppeteer-core'
import { findChrome } from '../dist/automation/browser/find-chrome.js'
import { root } from '../scripts/run.js'
import { enter, leave } from './leak-tools/visit.cjs'
import { loadSource } from './load-source.js'

const FILE = join(root, 'test/frameworks/libraries/corpus/labels.json')
const [WARM_UP, VISITS] = [10, 10]
/** The engine and the browser add up to a few kB of their own on any screen. */
const LEAST_BYTES = 10_000

/** Runs in the page. No counter of the browser's has these. */
function countObjectUrls() {
  const open = new Set()
  globalThis.openObjectUrls = open
  const [create, revoke] = [URL.createObjectURL.bind(URL), URL.revokeObjectURL.bind(URL)]
  URL.createObjectURL = (blob) => [...open.add(create(blob))].at(-1)
  URL.revokeObjectURL = (url) => {
    open.delete(url)
    return revoke(url)
  }
}

/** Of a snapshot, the JavaScript objects. Compiled code, the engine's shapes and the browser's own objects are left out. */
async function heapOf(session) {
  const chunks = []
  const take = ({ chunk }) => chunks.push(chunk)
  session.on('HeapProfiler.addHeapSnapshotChunk', take)
  await session.send('HeapProfiler.takeHeapSnapshot')
  session.off('HeapProfiler.addHeapSnapshotChunk', take)
  const { snapshot, nodes, strings } = JSON.parse(chunks.join(''))
  const { node_fields: fields, node_types: kinds } = snapshot.meta
  const [type, name, size] = ['type', 'name', 'self_size'].map((field) => fields.indexOf(field))
  const heap = { bytes: 0, frames: 0 }
  for (let at = 0; at < nodes.length; at += fields.length) {
    if (!['code', 'object shape', 'native', 'synthetic'].includes(kinds[type][nodes[at + type]]))
      heap.bytes += nodes[at + size]
    if (strings[nodes[at + name]].endsWith('V8FrameRequestCallback')) heap.frames++
  }
  return heap
}

async function measure(page, session) {
  const heap = await heapOf(session)
  const { nodes, jsEventListeners: listeners } = await session.send('Memory.getDOMCounters')
  const objectUrls = await page.evaluate('openObjectUrls.size')
  return { ...heap, nodes, listeners, objectUrls, workers: page.workers().length }
}

async function labelOf(browser, url, path) {
  const page = await browser.newPage()
  const session = await page.createCDPSession()
  await page.evaluateOnNewDocument(countObjectUrls)
  await page.goto(url)
  async function after(visits) {
    for (let visit = 0; visit < visits; visit++) await enter(page, path).then(() => leave(page))
    // A transition's timer may still hold the last screen.
    await delay(1_000)
    return measure(page, session)
  }
  const [before, last] = [await after(WARM_UP), await after(VISITS)]
  await page.close()
  const each = Object.keys(last).map((key) => [key, Math.round((last[key] - before[key]) / VISITS)])
  const { bytes, ...counts } = Object.fromEntries(each.filter(([key, added]) => key === 'bytes' || added > 0))
  return { grows: bytes >= LEAST_BYTES || Object.keys(counts).length > 0, bytes, ...counts }
}

process.env.CHROME_PATH = findChrome()
const labels = JSON.parse(readFileSync(FILE, 'utf8'))
const { serveCorpus } = await loadSource('test/frameworks/corpus.ts')
const app = await serveCorpus()
const browser = await puppeteer.launch({ executablePath: join(import.meta.dirname, 'leak-tools/chrome.sh') })
try {
  for (const path of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(labels)) {
    labels[path] = await labelOf(browser, app.url, path)
    console.log(path, JSON.stringify(labels[path]))
    writeFileSync(FILE, `${JSON.stringify(labels, undefined, 2)}\n`)
  }
} finally {
  await browser.close()
  await app.close()
}
