import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

const pathTo = (file) => fileURLToPath(new URL(file, import.meta.url))

// Each misuse in the file is marked as an expected error, so one that compiled would fail this too.
test('ordinary use compiles with no cast, and wrong params, results and messages do not', () => {
  const args = [pathTo('../../node_modules/typescript/bin/tsc'), '--project', pathTo('types')]
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: '' })
})
