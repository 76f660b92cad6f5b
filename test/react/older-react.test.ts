import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { afterAll, expect, test } from 'vitest'
import { root } from '../../scripts/run.js'
import { copyPackage } from '../e2e/support/copy-package.ts'

const APP = `
import { createNavigator, screen } from 'navscope'
import * as views from 'navscope/react'
console.log(Object.keys(views).join())
views.NavigationView({ navigator: createNavigator(screen('home')), views: [] })
`

const built = copyPackage()
afterAll(built.remove)
mkdirSync(join(built.dir, 'node_modules'))
symlinkSync(join(root, 'node_modules/react-18'), join(built.dir, 'node_modules/react'), 'junction')
writeFileSync(join(built.dir, 'app.js'), APP)

async function bundle() {
  const options = { outDir: 'bundled', rolldownOptions: { input: join(built.dir, 'app.js'), external: 'react-dom' } }
  const { output } = await build({ root: built.dir, configFile: false, logLevel: 'error', build: options })
  return join('bundled', output[0].fileName)
}

test.each([
  ['in Node', () => 'app.js'],
  ['in a bundle', bundle],
])('beside React 18, navscope/react loads %s, and its view names both versions', async (_where, entry) => {
  const { stdout, stderr } = spawnSync(process.execPath, [await entry()], { cwd: built.dir, encoding: 'utf8' })
  expect(stdout).toContain('useLeaveGuard')
  expect(stderr).toMatch(/^Error: navscope\/react needs React 19\.2 or later, and found 18\.3\.\d+\.$/m)
})
