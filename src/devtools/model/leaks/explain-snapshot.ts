import type { Explanation } from '../../../leaks/holders/explain-leaks.ts'
import type { SurvivingNode } from '../../../leaks/watch/watcher.ts'

export type ToWorker =
  | { type: 'explain'; file: File; nodes: SurvivingNode[] }
  | { type: 'fetched'; id: number; text: string | undefined }

export type FromWorker =
  | { type: 'progress'; share: number }
  | { type: 'fetch'; id: number; url: string }
  | { type: 'explained'; explanation: Explanation }
  | { type: 'failed'; reason: string }

export interface SnapshotOptions {
  fetchText: (url: string) => Promise<string | undefined>
  /** How much of the file has been read, from 0 to 1. */
  onProgress: (share: number) => void
}

/**
 * Finds what retains `nodes` in a `.heapsnapshot` file. It runs in a worker that is then terminated to free its memory.
 */
export function explainSnapshot(file: File, nodes: SurvivingNode[], options: SnapshotOptions): Promise<Explanation> {
  const worker = new Worker(new URL('./snapshot-worker.ts', import.meta.url), { type: 'module' })
  const send = (message: ToWorker) => worker.postMessage(message)
  return new Promise<Explanation>((resolve, reject) => {
    worker.onerror = () => reject(new Error(`Could not read ${file.name}: the reader stopped, perhaps out of memory.`))
    worker.onmessage = async ({ data }: MessageEvent<FromWorker>) => {
      switch (data.type) {
        case 'progress':
          return options.onProgress(data.share)
        case 'fetch':
          return send({ type: 'fetched', id: data.id, text: await options.fetchText(data.url).catch(() => undefined) })
        case 'explained':
          return resolve(data.explanation)
        case 'failed':
          return reject(new Error(`${file.name}: ${data.reason}`))
      }
    }
    send({ type: 'explain', file, nodes })
  }).finally(() => worker.terminate())
}
