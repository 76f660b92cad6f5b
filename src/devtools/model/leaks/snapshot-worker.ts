// Reads a heap snapshot in a worker thread. Scripts and source maps are fetched through the panel, which can reach the
// app.
import { messageOf } from '../../../core/commands/rejection.ts'
import { explainLeaks, readHeapSnapshot } from '../../../leaks/holders/index.ts'
import type { FromWorker, ToWorker } from './explain-snapshot.ts'

const tell = (message: FromWorker) => postMessage(message)
const awaited = new Map<number, (text: string | undefined) => void>()

function fetchText(url: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const id = awaited.size
    awaited.set(id, resolve)
    tell({ type: 'fetch', id, url })
  })
}

async function explain({ file, nodes }: Extract<ToWorker, { type: 'explain' }>): Promise<void> {
  let told = 0
  const onProgress = (bytes: number) => {
    if (bytes - told >= file.size / 100) {
      told = bytes
      tell({ type: 'progress', share: bytes / file.size })
    }
  }
  const chunks = file.stream() as unknown as AsyncIterable<Uint8Array>
  const heap = await readHeapSnapshot(chunks, { totalBytes: file.size, onProgress })
  tell({ type: 'explained', explanation: await explainLeaks(heap, nodes, { fetchText }) })
}

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'fetched') awaited.get(data.id)?.(data.text)
  else explain(data).catch((error: unknown) => tell({ type: 'failed', reason: messageOf(error) }))
})
