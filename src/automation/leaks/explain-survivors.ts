import { closeSync, openSync, writeFileSync } from 'node:fs'
import type { Protocol } from 'puppeteer-core'
import { createHeapSnapshotReader, explainLeaks, type Explanation, type HeapGraph } from '../../leaks/explain/index.ts'
import type { SurvivingNode } from '../../leaks/watch/watcher.ts'
import { listenTo, type DevToolsSession } from '../browser/devtools-session.ts'
import { loadResource } from '../browser/load-resource.ts'

export interface ExplainOptions {
  /** A file to write the snapshot to as well. */
  saveTo?: string | undefined
  /** Called once the snapshot is taken. The page stands still until then. */
  onTaken?: (() => void) | undefined
  /** Fetches a source map. The default asks the page, and refuses any origin that none of its scripts came from. */
  fetchText?: ((url: string) => Promise<string | undefined>) | undefined
}

/** Reads the snapshot as it arrives, so its text is never whole in memory. */
async function takeSnapshot(session: DevToolsSession, { saveTo, onTaken }: ExplainOptions): Promise<HeapGraph> {
  const reader = createHeapSnapshotReader()
  const file = saveTo === undefined ? undefined : openSync(saveTo, 'w')
  let unlisten = () => {}
  try {
    await new Promise((resolve, reject) => {
      unlisten = listenTo(session, 'HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => {
        try {
          if (file !== undefined) writeFileSync(file, chunk)
          reader.write(chunk)
        } catch (error) {
          reject(error)
        }
      })
      session.send('HeapProfiler.takeHeapSnapshot').then(resolve, reject)
    })
    onTaken?.()
    return reader.end()
  } finally {
    unlisten()
    if (file !== undefined) closeSync(file)
    // Or V8 goes on tracking the id of every object, which slows each collection.
    session.send('HeapProfiler.disable').catch(() => {})
  }
}

function originOf(url: string): string | undefined {
  return /^https?:/.test(url) && URL.canParse(url) ? new URL(url).origin : undefined
}

/**
 * Takes a heap snapshot of the session's page, and says what holds the survivors of the page's latest judgement, with
 * names and lines through its source maps. The session must not be using `Debugger`.
 */
export async function explainSurvivors(
  session: DevToolsSession,
  nodes: readonly SurvivingNode[],
  options: ExplainOptions = {},
): Promise<Explanation> {
  const heap = await takeSnapshot(session, options)
  const scripts = new Map<number, Protocol.Debugger.ScriptParsedEvent>()
  const origins = new Set<string | undefined>()
  const unlisten = listenTo(session, 'Debugger.scriptParsed', (script) => {
    scripts.set(Number(script.scriptId), script)
    // `url` is whatever a `sourceURL` comment claims. This is where the script really came from.
    origins.add(originOf(script.embedderName ?? ''))
  })
  const fromPage = async (url: string) =>
    originOf(url) && origins.has(originOf(url)) ? loadResource(session, url) : undefined
  try {
    // Sent together, so that a `debugger` statement finds no moment at which to stop the app.
    await Promise.all([session.send('Debugger.enable'), session.send('Debugger.setSkipAllPauses', { skip: true })])
    return await explainLeaks(heap, nodes, {
      fetchText: options.fetchText ?? fromPage,
      async describeScript(id) {
        const script = scripts.get(id)
        if (!script) return undefined
        const { url, sourceMapURL, scriptId, startLine, startColumn } = script
        const { scriptSource } = await session.send('Debugger.getScriptSource', { scriptId })
        // A snapshot counts lines from the top of the document, also for a script that is inline in it.
        const source = '\n'.repeat(Math.max(startLine, 0)) + ' '.repeat(Math.max(startColumn, 0)) + scriptSource
        return { url, sourceMapURL, source }
      },
    })
  } finally {
    unlisten()
    await session.send('Debugger.disable').catch(() => {})
  }
}
