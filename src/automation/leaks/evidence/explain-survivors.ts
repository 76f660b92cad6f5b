import { closeSync, openSync, writeFileSync } from 'node:fs'
import {
  createHeapSnapshotReader,
  explainLeaks,
  type Explanation,
  type HeapGraph,
} from '../../../leaks/holders/index.ts'
import type { SurvivingNode } from '../../../leaks/watch/watcher.ts'
import { listenTo, type DevToolsSession } from '../../browser/devtools-session.ts'
import { withScripts, type LoadedScripts } from '../../browser/page-sources.ts'

export interface ExplainOptions {
  /** A file in which to save a copy of the snapshot. */
  saveTo?: string | undefined
  scripts?: LoadedScripts
  /** Called once the snapshot is taken. The page is paused until then. */
  onTaken?: (() => void) | undefined
  /** Fetches a source map. The default asks the page, and refuses any origin that none of its scripts came from. */
  fetchText?: ((url: string) => Promise<string | undefined>) | undefined
}

/** Parses the snapshot as it arrives, so that its whole text is never in memory. */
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
    // Otherwise V8 keeps tracking the id of every object, which slows each garbage collection.
    session.send('HeapProfiler.disable').catch(() => {})
  }
}

/**
 * Takes a heap snapshot of the session's page, and finds what holds the survivors of the page's latest judgement. Names
 * and lines come from the page's source maps. The session must not be using `Debugger`.
 */
export async function explainSurvivors(
  session: DevToolsSession,
  nodes: readonly SurvivingNode[],
  options: ExplainOptions = {},
): Promise<Explanation> {
  const heap = await takeSnapshot(session, options)
  return withScripts(session, options.scripts ?? new Map(), (access) =>
    explainLeaks(heap, nodes, { ...access, fetchText: options.fetchText ?? access.fetchText }),
  )
}

/** Runs `explainSurvivors` in a separate session, because ending a snapshot also ends that session's heap sampling. */
export async function explainApart(
  opening: Promise<DevToolsSession & { detach(): Promise<void> }>,
  nodes: readonly SurvivingNode[],
  options?: ExplainOptions,
): Promise<Explanation> {
  const session = await opening
  return explainSurvivors(session, nodes, options).finally(() => session.detach().catch(() => {}))
}
