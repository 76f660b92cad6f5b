import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8')

test('the OAuth recipe in the guide is the file that the browser tests sign in with', () => {
  expect(read('../../docs/guide.md')).toContain(read('../e2e/history/site/sign-in.ts'))
})
