import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Browser, LaunchOptions } from 'puppeteer-core'
import { messageOf } from '../../core/commands/rejection.ts'
import { describeFileFault } from '../file-fault.ts'
import { listenToChrome } from './chrome-output.ts'
import { withExactSamples } from './engine-flags.ts'
import { findChrome } from './find-chrome.ts'
import { onProcessEnd } from './process-end.ts'

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/**
 * Chrome renders its address bar's popups as web pages in every window, even when hidden. Each costs seconds of CPU
 * time.
 */
const HEADLESS = [
  '--disable-gpu',
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
]

/** Chrome's socket path is about 45 characters longer than its temporary folder's, and may have only about 100. */
const LONGEST_TMPDIR = 55

/**
 * Starts Chrome with a fresh profile, headless by default. No process or file is left behind when the browser or this
 * process ends, unless this process gets SIGKILL.
 */
export async function launchChrome(options: LaunchOptions = {}): Promise<Browser> {
  const executablePath = findChrome()
  if (!executablePath) {
    throw new Error('Found no Chrome or Chromium. Install one, or set CHROME_PATH to the browser to use.')
  }
  // Loaded late, so that commands which need no browser start at once.
  const { launch } = await import('puppeteer-core')
  const headless = options.headless ?? true
  const folder = mkdtempSync(join(tmpdir(), 'navscope-'))
  const killer = new AbortController()
  const forget = onProcessEnd(cleanUp)
  function cleanUp() {
    forget()
    killer.abort()
    removeProfile(folder)
  }
  const output = listenToChrome(folder)

  try {
    const browser = await launch({
      executablePath,
      // Extensions can be installed only over a pipe. A pipe also ends the browser when this process dies.
      pipe: true,
      // Puppeteer's own signal handlers would exit before the profile is removed.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
      signal: killer.signal,
      userDataDir: join(folder, 'profile'),
      env: { ...process.env, ...(folder.length <= LONGEST_TMPDIR && { TMPDIR: folder }) },
      ...options,
      headless,
      args: [
        ...QUIET,
        ...(headless ? HEADLESS : []),
        // Chrome refuses to start as root with its sandbox on.
        ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ...withExactSamples(options.args),
      ],
    })
    const { pid } = browser.process()!.once('exit', () => {
      // After a crash, Chrome's child processes would keep writing to the profile.
      endProcessGroup(pid!)
      cleanUp()
    })
    return browser
  } catch (error) {
    const said = await output.lastWords()
    cleanUp()
    const [why] = messageOf(error).trim().split('\n')
    const advice = 'Give it flags with --browser-arg, or set CHROME_PATH to another.'
    throw new Error(
      `Could not start ${executablePath}. ${said ? `It said: ${said}` : `It said nothing (${why}).`} ${advice}`,
      { cause: error },
    )
  } finally {
    output.stop()
  }
}

/** On Windows a file stays locked for a while after its process has ended. So a failure to delete is only a warning. */
function removeProfile(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 10, retryDelay: 20 })
  } catch (error) {
    process.stderr.write(
      `warning: Could not delete Chrome's temporary profile, ${folder}: ${describeFileFault(error)}.\n`,
    )
  }
}

function endProcessGroup(leader: number): void {
  try {
    process.kill(-leader, 'SIGKILL')
  } catch {
    // The group has no process left, or this is Windows, which has no process groups.
  }
}
