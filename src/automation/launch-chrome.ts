import { launch, type Browser, type LaunchOptions } from 'puppeteer-core'
import { findChrome } from './find-chrome.ts'

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/** Starts Chrome with a fresh profile, which is removed when the browser closes. Headless unless told otherwise. */
export async function launchChrome(options: LaunchOptions = {}): Promise<Browser> {
  const executablePath = findChrome()
  if (!executablePath) {
    throw new Error('Found no Chrome or Chromium. Install one, or set CHROME_PATH to the browser to use.')
  }
  const headless = options.headless ?? true
  return launch({
    executablePath,
    // Extensions can be installed only over a pipe. A pipe also ends the browser when this process dies.
    pipe: true,
    ...options,
    headless,
    args: [
      ...QUIET,
      ...(headless ? ['--disable-gpu'] : []),
      // Chrome refuses to start as root with its sandbox on.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ...(options.args ?? []),
    ],
  })
}
