import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import {
  createHeapSnapshotReader,
  explainLeaks,
  HeapSnapshotError,
  readHeapSnapshot,
} from '../../../src/leaks/holders/index.ts'
import { madeUpHeap } from '../made-up-heap.ts'

const ODD_NAME = 'é "quoted" \\ ] \n 🙂'
const made = madeUpHeap()
const poll = made.link(made.window, ODD_NAME, made.closure('poll', made.survivor(), { line: 3, column: 14 }))
const text = made.text()
const bytes = new TextEncoder().encode(text)

function changed(change) {
  const json = JSON.parse(text)
  change(json)
  return JSON.stringify(json)
}

test.each([1, 2, 7, 1e6])('reads the same graph from chunks of %i bytes, with progress', async (size) => {
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.slice(i * size, (i + 1) * size))
  const progress = []
  const heap = await readHeapSnapshot(chunks, { onProgress: (read) => progress.push(read) })
  const edge = heap.firstEdge(made.window) + 1
  expect([heap.edgeName(edge), heap.target(edge)]).toEqual([ODD_NAME, poll])
  expect([heap.name(poll), heap.type(poll)]).toEqual(['poll', 'closure'])
  expect(heap.position(poll)).toEqual({ scriptId: 1, line: 3, column: 14 })
  expect(heap.name(heap.follow(poll, 'context', 'held'))).toBe('Model')
  expect(progress).toEqual(chunks.map((_, i) => Math.min(bytes.length, (i + 1) * size)))
})

test('reads a snapshot that was pretty-printed, from a web stream', async () => {
  const heap = await readHeapSnapshot(new Blob([JSON.stringify(JSON.parse(text), null, 2)]).stream())
  expect(heap.name(poll)).toBe('poll')
})

test('a file cut at any byte is called truncated', async () => {
  const codes = new Set()
  for (let end = 1; end < bytes.length; end++) {
    codes.add(await readHeapSnapshot([bytes.subarray(0, end)]).catch((error) => error.code))
  }
  expect([...codes]).toEqual(['truncated'])
})

test.each([
  ['an empty file', '', 'foreign', /empty/],
  ['a web page', '<!doctype html>', 'foreign', /does not start like one.*Memory tab/],
  ['a recording', '{"version":1,"steps":[]}', 'foreign', /"snapshot" header/],
  ['an archive', gzipSync(text), 'foreign', /unpack/],
  ['another header', '{"snapshot":{"taken":1}}', 'foreign', /no valid "meta"/],
  ['a missing column', changed((json) => json.snapshot.meta.edge_fields.pop()), 'foreign', /meta\.edge_fields/],
  [
    'a vast count',
    changed((json) => {
      json.snapshot.node_count = 1e12
    }),
    'too-large',
    /limit of 2 GiB/,
  ],
  ['too few numbers', changed((json) => json.nodes.pop()), 'corrupt', /"nodes" does not have/],
  ['too many numbers', changed((json) => json.edges.push(0)), 'corrupt', /"edges" does not have/],
  [
    'a negative number',
    changed((json) => {
      json.edges[2] = -6
    }),
    'corrupt',
    /whole numbers/,
  ],
  [
    'an edge past the end',
    changed((json) => {
      json.edges[2] = 6e9
    }),
    'corrupt',
    /edge 0 leads to no node/,
  ],
  [
    'an edge into a row',
    changed((json) => {
      json.edges[2] = 1
    }),
    'corrupt',
    /edge 0 leads to no node/,
  ],
  ['a wrong edge count', changed((json) => json.nodes[4]++), 'corrupt', /nodes claim/],
  [
    'an unknown type',
    changed((json) => {
      json.nodes[0] = 99
    }),
    'corrupt',
    /unknown type/,
  ],
  ['a missing name', changed((json) => json.strings.pop()), 'corrupt', /name of edge/],
  ['no strings', changed((json) => delete json.strings), 'corrupt', /no "strings"/],
  ['a table twice', text.replace('"strings"', '"locations":[],"strings"'), 'corrupt', /twice/],
  ['two files in one', text + text, 'corrupt', /stray text/],
])('refuses %s', async (_, input, code, message) => {
  await expect(readHeapSnapshot([input])).rejects.toMatchObject({ code, message: expect.stringMatching(message) })
})

test('refuses past the limit at once when the size is known, and otherwise on reaching it', () => {
  expect(() => createHeapSnapshotReader({ totalBytes: 2 ** 31 + 1 })).toThrow(/limit of 2 GiB/)
  const reader = createHeapSnapshotReader({ maxBytes: bytes.length - 1 })
  expect(() => reader.write(bytes)).toThrow(`limit of ${bytes.length - 1} bytes`)
  expect(() => reader.end()).toThrow(/limit/)
})

test('a damaged file is either refused with a clear error or explained without a crash', async () => {
  const damage = fc.tuple(fc.nat(bytes.length - 1), fc.constantFrom(...Buffer.from('0123456789,"]\\x')))
  const outcomes = new Set()
  await fc.assert(
    fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 3, size: 'max' }), async (changes) => {
      const copy = bytes.slice()
      for (const [at, byte] of changes) copy[at] = byte
      try {
        await explainLeaks(await readHeapSnapshot([copy]), made.finished)
        outcomes.add('explained')
      } catch (error) {
        if (!(error instanceof HeapSnapshotError)) throw error
        outcomes.add('refused')
      }
    }),
    { numRuns: 3000, seed: 1 },
  )
  expect(outcomes).toEqual(new Set(['explained', 'refused']))
})

test("an element's index that V8 has written as a negative number is read", async () => {
  const heap = madeUpHeap()
  heap.link(heap.window, -(2 ** 31))
  expect((await readHeapSnapshot([heap.text()])).edgeCount).toBe(3)
})
