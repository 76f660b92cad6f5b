// Shows that reading a heap snapshot and explaining a leak are linear in its size, and that the watcher's memory is
// bounded. Run `node bench/heap-snapshot.js [megabytes…]`; the default is 50, 200 and 600, which is past the longest
// string that V8 can hold. Compare the figures within one run only.
import { execFileSync } from 'node:child_process'
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, statSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'

const MARKER = 'navscope:survivor:bench:1'
const EDGES_PER_NODE = 4
const BYTES_PER_NODE = 77

/** A made-up heap with the proportions of a real one: a tree with cross links, and a survivor at the last leaf. */
function writeSnapshot(file, nodeCount) {
  const descriptor = openSync(file, 'w')
  const list = (name, length, item) => {
    writeSync(descriptor, `,\n"${name}":[`)
    for (let from = 0; from < length; from += 10_000) {
      const items = Array.from({ length: Math.min(10_000, length - from) }, (_, i) => item(from + i))
      writeSync(descriptor, `${from === 0 ? '' : ','}${items.join('\n,')}`)
    }
    writeSync(descriptor, ']')
  }
  const meta = {
    node_fields: ['type', 'name', 'id', 'self_size', 'edge_count', 'detachedness'],
    node_types: [['object']],
    edge_fields: ['type', 'name_or_index', 'to_node'],
    edge_types: [['property', 'internal', 'weak']],
  }
  const fixed = [MARKER, 'left', 'right', 'map', 'peer', 'target']
  const names = Math.floor(nodeCount / 4)
  const header = { meta, node_count: nodeCount, edge_count: nodeCount * EDGES_PER_NODE }
  writeSync(descriptor, `{"snapshot":${JSON.stringify(header)}`)
  list('nodes', nodeCount, (node) => `0,${fixed.length + (node % names)},${node * 2 + 1},32,${EDGES_PER_NODE},0`)
  list('edges', nodeCount, (node) => {
    const to = (target) => (target % nodeCount) * 6
    const last = node === 0 ? `0,0,${to(1)}` : node === 1 ? `2,5,${to(nodeCount - 1)}` : `0,4,${to(node * 7919)}`
    return `0,1,${to(node * 2 + 1)},0,2,${to(node * 2 + 2)},1,3,${to(node % 1000)},${last}`
  })
  list('strings', fixed.length + names, (index) => `"${fixed[index] ?? `Class${index}`}"`)
  writeSync(descriptor, '}')
  closeSync(descriptor)
}

async function measureSnapshot(folder, file) {
  const { explainLeaks, readHeapSnapshot } = await import(pathToFileURL(join(folder, 'index.mjs')).href)
  const start = performance.now()
  const heap = await readHeapSnapshot(createReadStream(file, { highWaterMark: 2 ** 20 }))
  const read = performance.now()
  const node = { nodeId: 1, route: 'bench', path: 'bench', survivors: [{ kind: 'model', marker: MARKER }] }
  const { leaks } = await explainLeaks(heap, [node])
  if (leaks.length !== 2) throw new Error(`The survivor has two holders, its parent and a peer. Found ${leaks.length}.`)
  const [end, size] = [performance.now(), statSync(file).size / 1e6]
  return {
    MB: Math.round(size),
    'read, s': +((read - start) / 1000).toFixed(1),
    'explain, s': +((end - read) / 1000).toFixed(1),
    'ms per MB': +((end - start) / size).toFixed(1),
    'peak memory / size': +(process.resourceUsage().maxRSS / 1000 / size).toFixed(1),
  }
}

async function measureWatcher(folder) {
  const { createWatcher } = await import(pathToFileURL(join(folder, 'watcher.mjs')).href)
  let collected = 0
  const watcher = createWatcher({ onCollected: () => collected++ })
  const rows = []
  for (let nodeId = 1; nodeId <= 1e6; nodeId++) {
    watcher.watch(nodeId, {}, { kind: 'model' })
    watcher.finish(nodeId, { route: 'bench', path: 'bench', commandSeq: nodeId })
    if (nodeId % 5000 !== 0) continue
    const ticket = watcher.arm()
    await setImmediate()
    globalThis.gc()
    const { unjudged } = watcher.judge(ticket)
    await setImmediate()
    if (nodeId !== 1e5 && nodeId !== 1e6) continue
    globalThis.gc()
    rows.push({ finished: nodeId, collected, unjudged, 'heap, MB': +(process.memoryUsage().heapUsed / 1e6).toFixed(1) })
  }
  return rows
}

const [first, ...rest] = process.argv.slice(2)
if (first === '--snapshot') console.log(JSON.stringify(await measureSnapshot(...rest)))
else if (first === '--watcher') console.log(JSON.stringify(await measureWatcher(...rest)))
else {
  const folder = mkdtempSync(join(tmpdir(), 'navscope-bench-'))
  // A process for each measurement, so that each has its own peak.
  const measure = (...args) =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', import.meta.filename, ...args]))
  try {
    const { build } = await import('vite')
    const entry = ['explain/index', 'watch/watcher'].map((name) => join(import.meta.dirname, `../src/leaks/${name}.ts`))
    const lib = { entry, formats: ['es'], fileName: (_, name) => `${name}.mjs` }
    const rolldownOptions = { output: { chunkFileNames: '[name].mjs' } }
    await build({ configFile: false, logLevel: 'error', build: { lib, rolldownOptions, outDir: folder } })
    const file = join(folder, 'made-up.heapsnapshot')
    const rows = (first ? [first, ...rest] : [50, 200, 600]).map((megabytes) => {
      writeSnapshot(file, Math.round((Number(megabytes) * 1e6) / BYTES_PER_NODE))
      return measure('--snapshot', folder, file)
    })
    console.table(rows)
    console.log(`Time per MB, largest / smallest: ${(rows.at(-1)['ms per MB'] / rows[0]['ms per MB']).toFixed(2)}`)
    console.table(measure('--watcher', folder))
  } finally {
    rmSync(folder, { recursive: true })
  }
}
