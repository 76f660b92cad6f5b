/*
 * The compact format in which the page sends a call stack. Each frame is one line, and a line omits its URL if the
 * previous line has the same URL.
 */

export interface CallFrame {
  name: string
  url: string
  /** `line` and `column` both count from 1. */
  line: number
  column: number
}

const V8_FRAME = /^\s*at (?:async )?(?:(.*?) \((?=.*\)$))?(.+):(\d+):(\d+)\)?$/
const ATTACHED_SCRIPT = /^(navscope|chrome-extension):/

/** Converts the `stack` text of an error to the compact format, keeping at most `most` frames. */
export function packStack(stack: string, most = Infinity): string {
  const lines: string[] = []
  let lastUrl = ''
  for (const text of stack.split('\n')) {
    const [, name = '', url, line, column] = V8_FRAME.exec(text) ?? []
    if (!url || ATTACHED_SCRIPT.test(url)) continue
    if (lines.push(`${line} ${column} ${name.replace(/ .*/, '')} ${url === lastUrl ? '' : url}`) >= most) break
    lastUrl = url
  }
  return lines.join('\n')
}

export function unpackStack(packed = ''): CallFrame[] {
  let lastUrl = ''
  return packed.split('\n').flatMap((text) => {
    const [, line, column, name, url] = /^(\d+) (\d+) (\S*) (.*)$/.exec(text) ?? []
    if (name === undefined) return []
    lastUrl = url || lastUrl
    return { name, url: lastUrl, line: Number(line), column: Number(column) }
  })
}
