import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { afterAll, beforeAll, expect, test } from 'vitest'
import project from '../../package.json' with { type: 'json' }
import { run } from '../../scripts/run.js'

const folder = mkdtempSync(join(tmpdir(), 'navscope-zip-test-'))
let files

beforeAll(() => {
  const zip = join(folder, 'extension.zip')
  run('npm', ['run', 'zip', '--', zip], { isQuiet: true })
  files = unzipSync(readFileSync(zip))
}, 60_000)

afterAll(() => rmSync(folder, { recursive: true }))

test('the zip has the manifest at its top, all that it names, and the panel', () => {
  const manifest = JSON.parse(strFromU8(files['manifest.json']))
  const named = [
    manifest.devtools_page,
    manifest.action.default_popup,
    manifest.background.service_worker,
    ...Object.values(manifest.icons),
    ...manifest.content_scripts[0].js,
  ]
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining([...named, 'src/devtools/panel.html', 'attach.js', 'resume.js', 'viewer.html']),
  )
  expect(manifest.version).toBe(project.version)
  expect(Object.keys(files).filter((file) => /\.(map|tsx?)$|^\./.test(file))).toEqual([])
})

test('it has the licence of what the panel and its worker bundle, and of nothing that only builds them', () => {
  const text = strFromU8(files['LICENSES.txt'])
  const names = text.match(/(?<=^# )\S+(?= \d)/gm)
  expect(names).toEqual(expect.arrayContaining(['navscope', 'react-dom', '@reactflow/core', 'd3-zoom', 'acorn']))
  expect(names).not.toContain('typescript')
  expect(text).toContain('Permission is hereby granted')
})
