import { EventEmitter } from 'node:events'
import type { Protocol } from 'puppeteer-core'
import { undoAll } from '../../core/patch.ts'
import { listenTo, type DevToolsSession } from '../browser/devtools-session.ts'

interface Message {
  id?: number
  method?: string
  params?: unknown
  result?: unknown
  error?: { message: string }
}

/**
 * Playwright provides no session for a worker. So a child's messages are sent inside its parent's messages, which works
 * with both Playwright and Puppeteer.
 */
function childOf(parent: DevToolsSession, sessionId: string): DevToolsSession {
  const events = new EventEmitter()
  const calls = new Map<number, (message: Message) => void>()
  let lastId = 0
  const unlisten = undoAll(
    listenTo(parent, 'Target.receivedMessageFromTarget', (event) => {
      if (event.sessionId !== sessionId) return
      const message = JSON.parse(event.message) as Message
      if (message.id === undefined) events.emit(message.method!, message.params)
      else calls.get(message.id)?.(message)
    }),
    listenTo(parent, 'Target.detachedFromTarget', (event) => {
      if (event.sessionId !== sessionId) return
      unlisten()
      for (const end of calls.values()) end({ error: { message: 'The target has gone.' } })
    }),
  )
  const send = (method: string, params?: object) =>
    new Promise((resolve, reject) => {
      const id = ++lastId
      calls.set(id, ({ result, error }) => {
        calls.delete(id)
        if (error) reject(new Error(error.message))
        else resolve(result)
      })
      parent
        .send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id, method, params }) })
        .catch(reject)
    })
  return { send, on: events.on.bind(events), off: events.off.bind(events) } as DevToolsSession
}

type Prepare = (session: DevToolsSession, target: Protocol.Target.TargetInfo) => Promise<unknown>

/**
 * Calls `prepare` for each of a page's workers and out-of-process frames, now and later. A new worker or frame does not
 * start before it is prepared. Resolves once those that are already running have been prepared.
 */
export async function prepareChildren(session: DevToolsSession, prepare: Prepare): Promise<void> {
  const preparing: Promise<unknown>[] = []
  session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    const child = childOf(session, sessionId)
    // A new service worker answers nothing until it runs, so tell it to run without awaiting the other calls. Messages
    // are handled in order.
    const work = [
      prepare(child, targetInfo),
      prepareChildren(child, prepare),
      child.send('Runtime.runIfWaitingForDebugger'),
    ]
    preparing.push(Promise.allSettled(work))
  })
  await session.send('Target.setAutoAttach', { autoAttach: true, waitForDebuggerOnStart: true, flatten: false })
  await Promise.all(preparing)
}
