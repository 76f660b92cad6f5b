// Serves the libraries' corpus, and runs the command lines of Navscope, memlab and fuite on one of its screens.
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

/** Gives `work` the screens, the URL of a production build with source maps, and a folder to write in. */
export async function withCorpus(work) {
  const { CASES, serveCorpus } = await loadSource('test/frameworks/corpus.ts')
  process.env.CHROME_PATH = findChrome() ?? ''
  if (!process.env.CHROME_PATH) throw new Error('Found no Chrome or Chromium. Install one, or set CHROME_PATH.')
  const app = await serveCorpus()
  const folder = mkdtempSync(join(tmpdir(), 'navscope-bench-'))
  try {
    await work({ url: app.url, folder }, CASES)
  } finally {
    await app.close()
    rmSync(folder, { recursive: true, force: true })
  }
}

/** `warmUp` is the number of visits that a peer makes before its own. */
function runTool(args, { url, folder, warmUp = 0 }, path) {
  const env = {
    ...process.env,
    NO_COLOR: '1',
    PUPPETEER_EXECUTABLE_PATH: here('chrome.sh'),
    CORPUS_URL: url,
    CORPUS_CASE: path,
    WARM_UP: `${warmUp}`,
  }
  return promisify(execFile)(process.execPath, args, { cwd: folder, env, timeout: TIMEOUT, maxBuffer: 2 ** 28 })
}

export async function navscopeLeaks(corpus, path, flags = []) {
  const args = [join(root, 'dist/cli/main.js'), 'leaks', '--url', corpus.url, '--only', path, '--json', ...flags]
  const { stdout } = await runTool(args, corpus, path).catch((error) => error)
  const { status, leaks, reason } = JSON.parse(stdout)
  if (status === 'could-not-judge') throw new Error(`Navscope gave no verdict on ${path}: ${reason}`)
  return leaks
}

/** Gives the number of leaks that memlab reports. */
async function memlab(args, corpus, path) {
  const program = ['--expose-gc', '--max-old-space-size=4096', here('../node_modules/memlab/bin/memlab')]
  const { stdout, stderr } = await runTool(
    [...program, ...args, '--work-dir', join(corpus.folder, 'memlab')],
    corpus,
    path,
  )
  const output = stdout + stderr
  const count = /MemLab found (\d+) leak/.exec(output)?.[1] ?? (/No leaks found/.test(output) ? 0 : undefined)
  if (count === undefined) throw new Error(`memlab gave no verdict on ${path}:\n${output}`)
  return Number(count)
}

export const memlabLeaks = (corpus, path, flags = []) =>
  memlab(['run', '--scenario', here('memlab-scenario.cjs'), ...flags], corpus, path)

/** Judges the snapshots of the last `memlabLeaks` again. */
export const memlabAgain = (corpus, path, flags) => memlab(['find-leaks', ...flags], corpus, path)

/** Gives the `result` of fuite's report. */
export async function fuiteResult(corpus, path) {
  const report = join(corpus.folder, 'fuite.json')
  const flags = ['--scenario', here('fuite-scenario.js'), '--output', report]
  const { stdout } = await runTool([here('../node_modules/fuite/src/cli.js'), corpus.url, ...flags], corpus, path)
  const [{ result }] = JSON.parse(readFileSync(report, 'utf8'))
  if (result.failed) throw new Error(`fuite gave no verdict on ${path}:\n${stdout}`)
  return result
}
