import { readFile } from 'node:fs/promises'
import { Session } from 'node:inspector/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import type { DevToolsSession } from '../../browser/devtools-session.ts'
import { explainSurvivors } from './explain-survivors.ts'
import type { Heap } from './leak-checker.ts'

let gc: (() => void) | undefined

/** Node wraps each event's fields in a message, whereas browser clients pass the fields directly. */
function asDevToolsSession(session: Session): DevToolsSession {
  const wrappers = new Map<unknown, (message: { params: never }) => void>()
  return {
    send: ((method: string, params?: object) => session.post(method, params)) as DevToolsSession['send'],
    on(name, listener) {
      wrappers.set(listener, ({ params }) => listener(params))
      session.on(name as string, wrappers.get(listener)!)
    },
    off: (name, listener) => session.off(name as string, wrappers.get(listener)!),
  }
}

const readSourceMap = async (url: string) =>
  url.startsWith('file:') && url.endsWith('.map') ? readFile(new URL(url), 'utf8') : undefined

/** The heap of this thread. It needs no command-line flag. */
export const processHeap: Heap = {
  async collect() {
    if (!gc) {
      // The flag adds `gc` only to contexts that are created after it is set.
      setFlagsFromString('--expose-gc')
      gc = runInNewContext('gc') as () => void
    }
    gc()
  },

  async explain(nodes, onTaken) {
    const session = new Session()
    session.connect()
    try {
      return await explainSurvivors(asDevToolsSession(session), nodes, { fetchText: readSourceMap, onTaken })
    } finally {
      session.disconnect()
    }
  },
}
