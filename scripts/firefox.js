import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { run } from './run.js'

const USUAL_PLACES = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  'C:/Program Files/Mozilla Firefox/firefox.exe',
]

/** The browser that `FIREFOX_PATH` names, else one on PATH or in the usual places. */
export function findFirefox() {
  const { FIREFOX_PATH, PATH = '' } = process.env
  if (FIREFOX_PATH && !existsSync(FIREFOX_PATH))
    throw new Error(`FIREFOX_PATH is "${FIREFOX_PATH}", which is not there.`)
  const onPath = ['firefox-esr', 'firefox'].flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)))
  return FIREFOX_PATH || [...onPath, ...USUAL_PLACES].find((path) => existsSync(path))
}

/** Finds Firefox, or as root on Debian installs it. */
export function provideFirefox() {
  if (!findFirefox() && process.getuid?.() === 0 && existsSync('/usr/bin/apt-get')) {
    console.log("Found no Firefox. Installing Debian's firefox-esr package…")
    const options = { env: { DEBIAN_FRONTEND: 'noninteractive' }, isQuiet: true }
    run('apt-get', ['update'], options)
    run('apt-get', ['install', '--yes', '--no-install-recommends', 'firefox-esr', 'fonts-liberation'], options)
  }
  if (!findFirefox())
    throw new Error('Found no Firefox. Install it (on Debian: sudo apt-get install firefox-esr), or set FIREFOX_PATH.')
}
