import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { readBaseline, writeBaseline } from '../../src/automation/leaks/report/baseline.ts'
import { withLocalFiles } from '../../src/automation/leaks/report/source-files.ts'
import { readStorageState } from '../../src/automation/browser/storage/state.ts'

const VERSION_1 = join(import.meta.dirname, 'fixtures/baseline-v1.json')
const folder = mkdtempSync(join(tmpdir(), 'files-'))
afterAll(() => rmSync(folder, { recursive: true }))

function fileWith(content) {
  writeFileSync(join(folder, 'file.json'), content)
  return join(folder, 'file.json')
}

describe('a baseline', () => {
  const text = readFileSync(VERSION_1, 'utf8')

  test('of version 1 is read, and written back the same', () => {
    const entries = readBaseline(VERSION_1)
    expect(entries[0]).toEqual({
      signature: 'timer:deals.tsx#Deals.poll',
      route: 'deals',
      reason: 'The price poll is being moved to a socket.',
    })
    writeBaseline(join(folder, 'copy.json'), entries.toReversed())
    expect(readFileSync(join(folder, 'copy.json'), 'utf8')).toBe(text)
  })

  test('reads the same after a Windows editor, and with comments', () => {
    const edited = `\ufeff// Known leaks\n${text.replace(/]\n/, '],\n')}`.replaceAll('\n', '\r\n')
    for (const encoding of ['utf8', 'utf16le'])
      expect(readBaseline(fileWith(Buffer.from(edited, encoding)))).toEqual(readBaseline(VERSION_1))
  })

  test.each([
    ['', 'line 1 is not JSON'],
    ['{\n"version": 1,\n"accepted": [', 'line 3 is not JSON'],
    ['{"version": 2, "accepted": {}}', 'Version 2 is newer than this navscope reads. Update navscope.'],
    ['{"accepted": []}', '"version" is missing'],
    ['{"version": 1, "accepted": [{"signature": "a"}]}', '"accepted.0.reason" is missing'],
    ['{"version": 1, "accepted": [{"signature": "a", "reason": " "}]}', 'Say why this leak is accepted'],
  ])('%j is refused with the file and the cause', (content, cause) => {
    expect(() => readBaseline(fileWith(content))).toThrow(/^Cannot read the baseline .*file\.json: /)
    expect(() => readBaseline(fileWith(content))).toThrow(cause)
  })

  test('past the limits is refused', () => {
    expect(() => readBaseline(fileWith('['.repeat(1_000_000)))).toThrow('nested too deeply')
    expect(() => readBaseline(fileWith(' '.repeat(17 * 2 ** 20)))).toThrow('limit of 16 MiB')
  })
})

test('a wrong storage state is refused without showing its values', () => {
  expect(() => readStorageState(fileWith('{"cookies": "hunter2"}'))).toThrow(/json: "cookies" is not valid\.$/)
  expect(() => readStorageState(fileWith('{"token": "hunter2"}'))).toThrow('neither "cookies" nor "origins"')
})

test.each([
  ['src/screens/deals.tsx', 'examples/shop/src/screens/deals.tsx'],
  ['base/src/screens/deals.tsx', 'examples/shop/src/screens/deals.tsx'],
  [`@fs${import.meta.filename}`, 'test/automation/files.test.ts'],
  ['elsewhere/index.html', 'elsewhere/index.html'],
  ['../../package.json', '../../package.json'],
])('the file %s of a leak is named %s', (file, local) => {
  const leak = withLocalFiles({ location: { file }, path: [{ location: { file } }] }, 'examples/shop')
  expect([leak.location.file, leak.path[0].location.file]).toEqual([local, local])
})
