// What `npm start` and `npm test` need on a fresh machine. Nothing here may import a package before they are installed.
import { existsSync, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { buildDist } from './build-steps.js'
import { root, run } from './run.js'

const ADVICE = 'Install Chrome or Chromium (on Debian: sudo apt-get install chromium), or set CHROME_PATH to one.'

function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  // The range of Vite, which builds the package.
  if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)))
    throw new Error(`Navscope needs Node 20 from 20.19, or Node 22.12 or later, and this is ${process.version}.`)
}

/** Installs the packages of a folder, unless that has been done since its lock file last changed. */
export function installPackages(cwd = root) {
  const installed = statSync(join(cwd, 'node_modules/.package-lock.json'), { throwIfNoEntry: false })
  if (installed && installed.mtimeMs >= statSync(join(cwd, 'package-lock.json')).mtimeMs) return
  console.log('Installing the packages…')
  if (!run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd }))
    throw new Error(`Could not install the packages. Run \`npm ci\` in ${cwd} to see why.`)
}

/** Installs the packages if they are missing or out of date, and builds into `dist`. */
export function setUp() {
  checkNode()
  installPackages()
  console.log('Building…')
  buildDist()
}

function installWithApt() {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return false
  console.log("Found no Chrome. Installing Debian's chromium package…")
  const options = { env: { DEBIAN_FRONTEND: 'noninteractive' }, isQuiet: true }
  // A source that cannot be reached fails the update, though another may still have the package.
  run('apt-get', ['update'], options)
  return run('apt-get', ['install', '--yes', '--no-install-recommends', 'chromium', 'fonts-liberation'], options)
}

async function chromeForTesting() {
  const browsers = await import('@puppeteer/browsers')
  const cacheDir = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'navscope')
  const cached = (await browsers.getInstalledBrowsers({ cacheDir })).findLast((one) => existsSync(one.executablePath))
  if (cached) return cached.executablePath
  console.log(`Found no Chrome. Downloading Chrome for Testing into ${cacheDir}…`)
  try {
    const buildId = await browsers.resolveBuildId('chrome', browsers.detectBrowserPlatform(), 'stable')
    const options = { browser: 'chrome', buildId, cacheDir, downloadProgressCallback: 'default' }
    return (await browsers.install(options)).executablePath
  } catch (error) {
    throw new Error(`Could not download Chrome for Testing (${error.message}).\n${ADVICE}`, { cause: error })
  }
}

/** Finds Chrome or gets one, and names it in `CHROME_PATH`. Call it after `setUp`. */
export async function provideChrome() {
  const { findChrome } = await import('../dist/automation/browser/find-chrome.js')
  process.env.CHROME_PATH = findChrome() || (installWithApt() && findChrome()) || (await chromeForTesting())
}
