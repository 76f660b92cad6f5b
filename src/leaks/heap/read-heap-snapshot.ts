import * as v from 'valibot'
import { corrupt, HeapGraph, HeapSnapshotError, type HeapLayout } from './heap-graph.ts'
import {
  CLOSE_OBJECT,
  COLON,
  COMMA,
  isSpace,
  MORE,
  NumberSection,
  OPEN_OBJECT,
  QUOTE,
  RawSection,
  StringSection,
  type Section,
} from './json-sections.ts'

/** The largest snapshot that is read: 2 GiB. */
const MAX_SNAPSHOT_BYTES = 2 ** 31

/** Settings of `readHeapSnapshot` and `createHeapSnapshotReader`. */
export interface ReadOptions {
  /** Called after each chunk with the number of bytes so far. */
  onProgress?: (bytesRead: number) => void
  /** The file's size, if known, so that a file over the limit is refused before any of it is read. */
  totalBytes?: number
  /** A limit lower than MAX_SNAPSHOT_BYTES. */
  maxBytes?: number
}

/**
 * Accepts a snapshot in chunks that are split anywhere. After a HeapSnapshotError, every call throws that error again.
 */
export interface HeapSnapshotReader {
  write(chunk: Uint8Array | string): void
  end(): HeapGraph
}

const MAX_HEADER_BYTES = 65_536
const MAX_KEY_BYTES = 256

const names = (...required: string[]) =>
  v.pipe(
    v.array(v.string()),
    v.check((fields) => required.every((field) => fields.includes(field))),
  )
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
const headerSchema = v.object({
  meta: v.object({
    node_fields: names('type', 'name', 'id', 'edge_count'),
    node_types: v.looseTuple([names()]),
    edge_fields: names('type', 'name_or_index', 'to_node'),
    edge_types: v.looseTuple([names()]),
    location_fields: v.optional(names('object_index', 'script_id', 'line', 'column'), [
      'object_index',
      'script_id',
      'line',
      'column',
    ]),
  }),
  node_count: count,
  edge_count: count,
})

/** Reads a `.heapsnapshot` of Chrome or Node from a stream, such as `file.stream()`. Throws a HeapSnapshotError. */
export async function readHeapSnapshot(
  chunks: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  options?: ReadOptions,
): Promise<HeapGraph> {
  const reader = createHeapSnapshotReader(options)
  for await (const chunk of chunks) reader.write(chunk)
  return reader.end()
}

/**
 * Like `readHeapSnapshot`, but for a source that pushes chunks, such as `HeapProfiler.addHeapSnapshotChunk`. One pass
 * puts the numbers straight into typed arrays, so time and memory are linear in the size.
 */
export function createHeapSnapshotReader(options: ReadOptions = {}): HeapSnapshotReader {
  const maxBytes = Math.min(options.maxBytes ?? Infinity, MAX_SNAPSHOT_BYTES)
  if ((options.totalBytes ?? 0) > maxBytes) throw tooLarge(maxBytes)
  const encoder = new TextEncoder()
  const parser = new SnapshotParser(maxBytes)
  let bytesRead = 0
  let failure: unknown

  function guarded<T>(step: () => T): T {
    if (failure) throw failure
    try {
      return step()
    } catch (error) {
      const message = 'There is not enough memory to read the heap snapshot. Take one after fewer steps.'
      failure = error instanceof RangeError ? new HeapSnapshotError('too-large', message) : error
      throw failure
    }
  }

  return {
    write(chunk) {
      guarded(() => {
        const bytes = typeof chunk === 'string' ? encoder.encode(chunk) : chunk
        bytesRead += bytes.length
        if (bytesRead > maxBytes) throw tooLarge(maxBytes)
        // A Buffer is a subclass of Uint8Array, and the scanners run fastest if they always get the same class.
        parser.write(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length))
      })
      options.onProgress?.(bytesRead)
    },
    end: () => guarded(() => parser.end(bytesRead)),
  }
}

function tooLarge(maxBytes: number) {
  const limit = maxBytes === MAX_SNAPSHOT_BYTES ? '2 GiB' : `${maxBytes} bytes`
  return new HeapSnapshotError(
    'too-large',
    `The heap snapshot is larger than the limit of ${limit}. Take one after fewer steps.`,
  )
}

function foreign(why: string) {
  return new HeapSnapshotError(
    'foreign',
    `This is not a heap snapshot: ${why}. Save a .heapsnapshot file from the Memory tab of Chrome DevTools.`,
  )
}

/** Walks the top-level object, and hands each value to a section. */
class SnapshotParser {
  #state: 'start' | 'beforeKey' | 'key' | 'colon' | 'value' | 'afterValue' | 'done' = 'start'
  #section: Section = new RawSection()
  #key = ''
  #header: { layout: HeapLayout; nodes: number; edges: number } | undefined
  readonly #tables = new Map<string, NumberSection | StringSection>()
  readonly #maxBytes: number

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes
  }

  write(chunk: Uint8Array) {
    for (let offset = 0; offset < chunk.length;) {
      if (this.#state === 'key' || this.#state === 'value') {
        offset = this.#section.scan(chunk, offset)
        if (offset === MORE) return
        this.#closeSection()
      } else if (this.#state === 'beforeKey' && chunk[offset] === QUOTE) {
        this.#section = new RawSection(MAX_KEY_BYTES)
        this.#state = 'key'
      } else this.#punctuation(chunk[offset++]!)
    }
  }

  #punctuation(byte: number) {
    if (isSpace(byte)) return
    if (this.#state === 'start' && byte === OPEN_OBJECT) this.#state = 'beforeKey'
    else if (this.#state === 'afterValue' && byte === COMMA) this.#state = 'beforeKey'
    else if (this.#state === 'afterValue' && byte === CLOSE_OBJECT) this.#state = 'done'
    else if (this.#state === 'colon' && byte === COLON) {
      this.#section = this.#openSection()
      this.#state = 'value'
    } else if (this.#header) throw corrupt(`there is stray text after "${this.#key}"`)
    else throw foreign(byte === 0x1f ? 'it looks compressed, so unpack it first' : 'it does not start like one')
  }

  #openSection(): Section {
    const key = this.#key
    if (!this.#header) return new RawSection(MAX_HEADER_BYTES)
    if (this.#tables.has(key)) throw corrupt(`it has "${key}" twice`)
    let table
    if (key === 'nodes' || key === 'edges') table = new NumberSection(key, this.#header[key])
    else if (key === 'locations') table = new NumberSection(key)
    else if (key === 'strings') table = new StringSection()
    else return new RawSection()
    this.#tables.set(key, table)
    return table
  }

  #closeSection() {
    const raw = this.#section instanceof RawSection ? this.#section.parse() : undefined
    if (this.#state === 'key') {
      // The key goes into messages, so only a plain word is kept.
      this.#key = typeof raw === 'string' && /^\w+$/.test(raw) ? raw : '?'
      if (!this.#header && this.#key !== 'snapshot') throw foreign('it does not start with a "snapshot" header')
      this.#state = 'colon'
    } else {
      this.#header ??= this.#readHeader(raw)
      this.#state = 'afterValue'
    }
  }

  #readHeader(raw: unknown) {
    const result = v.safeParse(headerSchema, raw)
    if (!result.success) throw foreign(`its header has no valid "${v.getDotPath(result.issues[0]) ?? 'meta'}"`)
    const { meta, node_count, edge_count } = result.output
    const nodes = node_count * meta.node_fields.length
    const edges = edge_count * meta.edge_fields.length
    // Each number takes at least a digit and a comma.
    if ((nodes + edges) * 2 > this.#maxBytes) throw tooLarge(this.#maxBytes)
    const layout = {
      nodeFields: meta.node_fields,
      nodeTypes: meta.node_types[0],
      edgeFields: meta.edge_fields,
      edgeTypes: meta.edge_types[0],
      locationFields: meta.location_fields,
    }
    return { layout, nodes, edges }
  }

  end(bytesRead: number): HeapGraph {
    if (this.#state === 'start') throw foreign('it is empty')
    if (this.#state !== 'done' || !this.#header) {
      throw new HeapSnapshotError(
        'truncated',
        `The heap snapshot is truncated: it stops after ${bytesRead} bytes. Take a new one, and let it finish saving.`,
      )
    }
    const { layout } = this.#header
    const [nodes, edges, places, strings] = ['nodes', 'edges', 'locations', 'strings'].map((key) =>
      this.#tables.get(key),
    )
    if (!(nodes instanceof NumberSection)) throw corrupt('it has no "nodes"')
    if (!(edges instanceof NumberSection)) throw corrupt('it has no "edges"')
    if (!(strings instanceof StringSection)) throw corrupt('it has no "strings"')
    const locations = places instanceof NumberSection ? places.values : new Uint32Array(0)
    if (locations.length % layout.locationFields.length !== 0) throw corrupt('"locations" ends in the middle of a row')
    return new HeapGraph(layout, nodes.values, edges.values, locations, strings)
  }
}
