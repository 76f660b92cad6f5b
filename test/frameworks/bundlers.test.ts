import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { transformWithOxc } from 'vite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root } from '../../scripts/run.js'
import { startNode } from '../e2e/leaks/run-node.ts'
import { EXHAUSTIVE } from '../tags.ts'

// The manual's snippets that call Navscope from an app, against the built package, in the tools that apps already have.
const require = createRequire(join(import.meta.dirname, 'bundlers/x'))
const binOf = (name, file) => join(dirname(require.resolve(`${name}/package.json`)), file)
const AGENT = '__NAVSCOPE__'
/** The apps' other packages are left out, as they would take most of the time. */
const OTHERS = /^(react|@react-navigation|@tanstack)/
let dir

const write = (file, text) => writeFileSync(join(dir, file), text)

async function node(args, env = {}) {
  const { code, stdout, stderr } = await startNode(args, { cwd: dir, env: { NODE_ENV: undefined, ...env } }).ended
  if (code !== 0) throw new Error(stdout + stderr)
  return stdout + stderr
}

function scriptsIn(folder) {
  const files = readdirSync(join(dir, folder), { recursive: true }).filter((file) => file.endsWith('.js'))
  return files.map((file) => readFileSync(join(dir, folder, file), 'utf8')).join()
}

function blocksOf(page, pattern) {
  const blocks = [...readFileSync(join(root, page), 'utf8').matchAll(/^```tsx?\n(.*?)^```$/gms)]
  return blocks.map(([, code]) => code).filter((code) => pattern.test(code))
}

const toJavaScript = async (code) =>
  (await transformWithOxc(code, 'snippet.tsx', { jsx: { runtime: 'automatic' } })).code

beforeAll(async () => {
  mkdirSync(join(import.meta.dirname, 'bundlers/.cache'), { recursive: true })
  dir = mkdtempSync(join(import.meta.dirname, 'bundlers/.cache/app-'))
  for (const part of ['dist', 'package.json'])
    cpSync(join(root, part), join(dir, 'node_modules/navscope', part), { recursive: true })
  // Where an install would put them, as Metro adds imports of Babel's helpers to them.
  for (const name of ['ivya', 'idb-keyval', '@exodus/bytes'])
    cpSync(join(root, 'node_modules', name), join(dir, 'node_modules', name), { recursive: true })
  write('package.json', '{ "name": "app", "type": "module" }')
  const snippets = ['README.md', 'docs/adapters.md'].flatMap((page) => blocksOf(page, /inspect(Router)?\(/))
  if (snippets.length < 5) throw new Error('The snippets were not found.')
  for (const [index, code] of snippets.entries()) write(`snippet-${index}.js`, await toJavaScript(code))
  write('main.js', snippets.map((_, index) => `import './snippet-${index}.js'`).join('\n'))
  write('vite.config.js', `export default { build: { rollupOptions: { external: ${OTHERS} } } }`)
  // Or webpack would follow the repository's own paths to the source.
  write('tsconfig.json', '{}')
  write('index.html', '<script type="module" src="/main.js"></script>')
})

afterAll(() => rmSync(dir, { recursive: true, force: true }))

test.each(['vite-5', 'vite-6'])('%s builds them, and leaves the agent out of production', async (vite) => {
  for (const NODE_ENV of ['development', 'production']) {
    await node([binOf(vite, 'bin/vite.js'), 'build', '--outDir', 'out'], { NODE_ENV })
    expect(scriptsIn('out').includes(AGENT)).toBe(NODE_ENV === 'development')
  }
})

test.each(['development', 'production'])(
  'webpack builds them for %s, with the agent only in development',
  async (mode) => {
    const config = {
      mode,
      entry: './main.js',
      output: { path: join(dir, mode) },
      experiments: { css: true },
      externals: OTHERS,
      externalsType: 'commonjs',
    }
    const stats = await new Promise((resolve, reject) =>
      require('webpack')({ ...config, context: dir }, (error, done) => (error ? reject(error) : resolve(done))),
    )
    expect(stats.toJson({ errors: true }).errors.map(({ message }) => message)).toEqual([])
    expect(scriptsIn(mode).includes(AGENT)).toBe(mode === 'development')
  },
)

test(
  'Metro builds them, as a script that parses',
  EXHAUSTIVE,
  async () => {
    // Styles are for Expo to add to Metro.
    const config = `module.exports = {
    watchFolders: ${JSON.stringify([join(root, 'node_modules/valibot'), join(import.meta.dirname, 'node_modules')])},
    cacheStores: [],
    maxWorkers: 1,
    resolver: {
      useWatchman: false,
      platforms: ['web'],
      resolveRequest: (context, name, platform) =>
        name.endsWith('.css') || ${OTHERS}.test(name) ? { type: 'empty' } : context.resolveRequest(context, name, platform),
    },
  }`
    write('metro.config.cjs', config)
    write('babel.config.cjs', "module.exports = { presets: ['@react-native/babel-preset'] }")
    const args = ['build', 'main.js', '--out', 'metro.js', '--platform', 'web', '--dev', '--config', 'metro.config.cjs']
    await node([binOf('metro', 'src/cli.js'), ...args])
    rmSync(join(dir, 'babel.config.cjs'))
    const bundle = readFileSync(join(dir, 'metro.js'), 'utf8')
    expect(bundle).toContain(AGENT)
    expect(() => execFileSync(process.execPath, ['--check', '--input-type=commonjs'], { input: bundle })).not.toThrow()
  },
  300_000,
)

test('Jest runs a leak check, in the way that the manual says', async () => {
  const [, options] = /NODE_OPTIONS=(\S+) npx jest/.exec(readFileSync(join(root, 'docs/leaks.md'), 'utf8'))!
  write(
    'shop.test.js',
    `import { createNavigator, screen, stack } from 'navscope'
    import { findLeaks } from 'navscope/testing'
    const kept = []
    const [home, tidy] = [screen('home'), screen('tidy', { start: () => ({}) })]
    const leaky = screen('leaky', { start: (self) => void kept.push(self) })
    test('finds the one leak', async () => {
      const nav = createNavigator(stack('shop', { root: home, routes: [tidy, leaky] }))
      const leaks = await findLeaks(nav, () => [tidy, leaky].forEach((route) => void [nav.push(route), nav.pop()]))
      expect(leaks.map(({ route }) => route)).toEqual(['leaky'])
    }, 100000)`,
  )
  expect(await node([binOf('jest', 'bin/jest.js'), '--no-watchman'], { NODE_OPTIONS: options })).toMatch(
    /Tests: +1 passed/,
  )
})
