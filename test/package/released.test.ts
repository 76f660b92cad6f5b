import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { copyPackage } from '../e2e/support/copy-package.ts'
import { compilePages } from './compile-pages.ts'

// What was written against a release. test/e2e/released.test.ts has what that release recorded and stored.
const RELEASE = join(import.meta.dirname, '../fixtures/e954120')

const built = copyPackage()
afterAll(built.remove)

const read = (...path) => readFileSync(join(...path), 'utf8')

/** Each name under its heading. What a type extends is no name: its members are listed by themselves. */
function namesIn(text) {
  return text.split(/^# /m).flatMap((section) => {
    const [title, ...names] = section.trim().split('\n')
    return names.filter((name) => !name.includes(' extends ')).map((name) => `${title}: ${name}`)
  })
}

// To take a name out on purpose, exempt it here. If the manual showed it, give its upgrade step in CHANGELOG.md.
test('no released entry, export, member or flag has gone by mistake', () => {
  const today = new Set(namesIn(read(import.meta.dirname, 'public-names.txt')))
  const released = namesIn(read(RELEASE, 'public-names.txt'))
  expect(released).toContain('navscope leaks [options] [files...]: --fail-on-unreached')
  // Both are still there: `Leak` inherits `nodes`, and the `version` of `Recording` is listed under `RecordingFile`.
  // A schema's `Verdict`, which was never exported, is now called `ValidationResult`.
  const moved = ['Leak.nodes', 'recordingSchema.version', 'Verdict.issues', 'Verdict.issues?', 'Verdict.value'].map(
    (name) => `members of the types that those lead to: ${name}`,
  )
  expect(released.filter((name) => !today.has(name))).toEqual(moved)
})

test('every released class, attribute and custom property is still in the stylesheet', () => {
  const today = new Set(read(built.dir, 'dist/react/styles.css').match(/(?:\.|--)navscope[\w-]*|\[data-[\w-]+/g))
  const released = read(RELEASE, 'css-hooks.txt').trim().split('\n')
  expect(released.filter((hook) => !today.has(hook))).toEqual([])
})

test("the released manual's examples, an app and its exported tests still compile", () => {
  const cwd = join(built.dir, 'project')
  cpSync(RELEASE, cwd, { recursive: true })
  const pages = readdirSync(join(RELEASE, 'manual')).map((page) => [page, read(RELEASE, 'manual', page)])
  expect(compilePages(cwd, pages)).toEqual([])
})
