import type { ChildProcess } from 'node:child_process'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { setTimeout as delay } from 'node:timers/promises'

const KEPT = 8_000
const LINES = 5
/** A pipe can fail before the last of the output has been read. */
const LAST_WORDS = 1_000

/** Chrome complains of these on most servers, whether or not it starts. A stack of addresses tells a user nothing. */
const NOISE = /dbus|^#\d+ 0x|^\s+r\w\w?: |^\s+(di|dx|trp): |^\[end of stack|^Received signal|crashpad/i

/**
 * Hears what the Chrome with its profile in `folder` writes as it starts. Over a pipe, Puppeteer reports only that the
 * connection closed, and hands out the process only after a launch that worked.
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
    /** On one line. Empty if it wrote nothing. */
    async lastWords(): Promise<string> {
      await Promise.race([closed, delay(LAST_WORDS, undefined, { ref: false })])
      const lines = text.split('\n').filter((line) => line.trim() && !NOISE.test(line))
      return lines.slice(-LINES).join(' ').replace(/\s+/g, ' ').trim()
    },
  }
}
