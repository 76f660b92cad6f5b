import type { ChildProcess } from 'node:child_process'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { setTimeout as delay } from 'node:timers/promises'

const KEPT = 8_000
const LINES = 5
/** How long to wait for Chrome's remaining output. The pipe can fail before all of the output has been read. */
const LAST_WORDS = 1_000

/**
 * Lines to ignore: errors that Chrome prints on most servers even when it starts, and stack dumps, which do not help a
 * user.
 */
const NOISE = /dbus|^#\d+ 0x|^\s+r\w\w?: |^\s+(di|dx|trp): |^\[end of stack|^Received signal|crashpad/i

/**
 * Captures the startup output of the Chrome whose profile is in `folder`. Over a pipe, Puppeteer reports only that the
 * connection closed, and exposes the process only after a successful launch.
 */
export function listenToChrome(folder: string) {
  let text = ''
  let closed: Promise<unknown> | undefined
  const onOutput = (chunk: Buffer) => {
    text = (text + chunk.toString()).slice(0, KEPT)
  }
  function onProcess(message: unknown): void {
    const child = (message as { process: ChildProcess }).process
    child.once('spawn', () => {
      if (!child.spawnargs.some((arg) => arg.includes(folder))) return
      child.stderr?.on('data', onOutput)
      closed = new Promise((resolve) => child.once('close', resolve))
    })
  }
  subscribe('child_process', onProcess)
  return {
    stop: () => void unsubscribe('child_process', onProcess),
    /** The end of Chrome's output, on one line. Empty if Chrome wrote nothing. */
    async lastWords(): Promise<string> {
      await Promise.race([closed, delay(LAST_WORDS, undefined, { ref: false })])
      const lines = text.split('\n').filter((line) => line.trim() && !NOISE.test(line))
      return lines.slice(-LINES).join(' ').replace(/\s+/g, ' ').trim()
    },
  }
}
