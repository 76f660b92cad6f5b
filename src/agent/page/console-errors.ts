import { patch } from '../../core/patch.ts'
import { describeError } from './page-errors.ts'
import { safely } from './safely.ts'

const BUILT_IN = /^(Type|Reference|Range|Syntax|URI)?Error$/

function describe(value: unknown): string {
  if (typeof value !== 'object' || value instanceof Error) return describeError(value)
  try {
    return JSON.stringify(value)
  } catch {
    return describeError(value)
  }
}

/** Formats arguments as the console does: `%s` and similar marks take the next argument, and `%c` takes a style. */
function format([first, ...rest]: unknown[]): string {
  const fill = (mark: string) => {
    if (rest.length === 0) return mark
    const value = rest.shift()
    return mark === '%c' ? '' : describe(value)
  }
  const head = typeof first === 'string' ? first.replace(/%[sdifoOc]/g, fill) : describe(first)
  return [head, ...rest.map(describe)].join(' ')
}

/**
 * Reports each `console.error`. A logged error of a built-in type counts as a crash, because the log is the only sign
 * of an error that an error boundary has caught. Returns a function that stops watching.
 */
export function watchConsole(onLogged: (text: string) => void, onCrash: (message: string) => void): () => void {
  return patch(console, 'error', (log, ...args: unknown[]) => {
    safely(() => {
      const crash = args.find(
        (one) => one instanceof Error && BUILT_IN.test(one.name) && one.message !== 'Failed to fetch',
      )
      if (crash) onCrash(describeError(crash))
      else onLogged(format(args))
    })
    log(...args)
  })
}
