// Serves the leak corpus, and runs the command lines of memlab and fuite on one of its cases.
import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { findChrome } from '../../dist/automation/browser/find-chrome.js'
import { root } from '../../scripts/run.js'
import { loadSource } from '../load-source.js'

const TIMEOUT = 600_000

const here = (file) => join(import.meta.dirname, file)

/** Gives `work` the URL of a development build, in which all three tools can read names, and a folder to write in. */
export async function withCorpus(work) {
  const { serveApp } = await loadSource('test/e2e/support/serve-app.ts')
  const { startBackend } = await loadSource('test/e2e/leaks/backend.ts')
  process.env.CHROME_PATH = findChrome() ?? ''
  if (!process.env.CHROME_PATH) throw new Error('Found no Chrome or Chromium. Install one, or set CHROME_PATH.')
  const app = await serveApp(join(root, 'test/e2e/leaks/corpus'))
  const backend = await startBackend((_, response) =>
    setTimeout(() => response.writeHead(200, { 'access-control-allow-origin': '*' }).end('Late'), 1_500),
  )
  const folder = mkdtempSync(join(tmpdir(), 'navscope-bench-'))
  try {
    await work({ url: `${app.url}?backend=${backend.host}`, folder })
  } finally {
    backend.close()
    await app.close()
    rmSync(folder, { recursive: true, force: true })
  }
}

/** The peers get the app without Navscope's tooling. */
const bare = (url) => `${url}&bare`

async function runPeer(args, { url, folder }, name) {
  const env = {
    ...process.env,
    NO_COLOR: '1',
    PUPPETEER_EXECUTABLE_PATH: here('chrome.sh'),
    CORPUS_URL: bare(url),
    CORPUS_CASE: name,
  }
  const options = { cwd: folder, env, timeout: TIMEOUT, maxBuffer: 2 ** 28 }
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options)
  return stdout + stderr
}

/** Gives the number of leaks that memlab reports. */
async function memlab(args, corpus, name) {
  const program = ['--expose-gc', '--max-old-space-size=4096', here('../node_modules/memlab/bin/memlab')]
  const output = await runPeer([...program, ...args, '--work-dir', join(corpus.folder, 'memlab')], corpus, name)
  const count = /MemLab found (\d+) leak/.exec(output)?.[1] ?? (/No leaks found/.test(output) ? 0 : undefined)
  if (count === undefined) throw new Error(`memlab gave no verdict on ${name}:\n${output}`)
  return Number(count)
}

export const memlabLeaks = (corpus, name, flags = []) =>
  memlab(['run', '--scenario', here('memlab-scenario.cjs'), ...flags], corpus, name)

/** Judges the snapshots of the last `memlabLeaks` again. */
export const memlabFilteredLeaks = (corpus, name) =>
  memlab(['find-leaks', '--leak-filter', here('memlab-filter.cjs')], corpus, name)

/** fuite says only whether a scenario leaks, so this gives 1 or 0. */
export async function fuiteLeaks(corpus, name) {
  const report = join(corpus.folder, 'fuite.json')
  const flags = ['--scenario', here('fuite-scenario.js'), '--output', report]
  const output = await runPeer([here('../node_modules/fuite/src/cli.js'), bare(corpus.url), ...flags], corpus, name)
  const [{ result }] = JSON.parse(readFileSync(report, 'utf8'))
  if (result.failed) throw new Error(`fuite gave no verdict on ${name}:\n${output}`)
  return Number(result.leaks.detected)
}
