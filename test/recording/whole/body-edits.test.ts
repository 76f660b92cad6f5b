import Ajv from 'ajv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readRecording } from '../../../src/recording/read.ts'
import schema from '../../../src/recording/recording.schema.json' with { type: 'json' }
import { writeRecording } from '../../../src/recording/write.ts'

const answer = (body, url = '/notes') => ({ method: 'GET', url, status: 200, body })
const write = (answers) => writeRecording({ steps: [], answers })
const read = (text) => readRecording(Buffer.from(text), 'a.json').answers

/** The answers of a list that is fetched again after each new note. */
const growingList = (length) =>
  Array.from({ length }, (_, last) =>
    answer(
      JSON.stringify(Array.from({ length: last + 1 }, (_, id) => ({ id, title: `Note ${id}`, isPinned: false }))),
      `/notes?at=${last}`,
    ),
  )

test('ten times the answers of a growing list take at most twelve times the size, and fit the schema', () => {
  const [few, many] = [25, 250].map((length) => write(growingList(length)))
  expect(many.length / few.length).toBeLessThan(12)
  expect(read(many)).toEqual(growingList(250))
  expect(new Ajv({ strict: false }).validate(schema, JSON.parse(many))).toBe(true)
})

test('any bodies read as they were written, also where an edit falls inside a character', () => {
  const piece = fc.constantFrom('', 'a', '😀', '😁', '"\n', 'a'.repeat(300), '😀'.repeat(150))
  const body = fc.option(
    fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join('')),
    { nil: undefined },
  )
  const answers = fc.array(fc.tuple(body, fc.constantFrom('/a', '/b')).map((given) => answer(...given)))
  fc.assert(
    fc.property(answers, (given) => {
      expect(read(write(given))).toEqual(given)
    }),
  )
})

test('an edit whose previous body was changed or removed is refused, with the way to edit answers', () => {
  const file = JSON.parse(write([answer('a'.repeat(300)), answer('a'.repeat(301))]))
  const [first, second] = file.answers
  for (const answers of [[second], [{ ...first, body: 'a'.repeat(299) }, second]])
    expect(() => read(JSON.stringify({ ...file, answers }))).toThrow(/answer \d: its "bodyEdit" needs.*print --json/)
})

test('a small file that would unfold past the limit of size is refused', () => {
  const length = 2 ** 20
  const same = { ...answer(undefined), bodyEdit: { length, from: 0, to: 0, text: '' } }
  const answers = [answer('a'.repeat(length)), ...Array.from({ length: 300 }, () => same)]
  expect(() => read(JSON.stringify({ version: 3, steps: [], answers }))).toThrow('larger than the limit of 256 MiB')
})
