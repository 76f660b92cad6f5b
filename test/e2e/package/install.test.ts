import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, preview } from 'vite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { exhaustiveUnless } from '../../tags.ts'
import manifest from '../../../package.json' with { type: 'json' }
import { root } from '../../../scripts/run.js'
import { ENTRIES } from '../../package/entries.ts'
import { startNode } from '../leaks/run-node.ts'

const INSTALL_TIMEOUT = 300_000

const folder = mkdtempSync(join(tmpdir(), 'navscope-install-'))
const repository = join(folder, 'repository')
const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`)

/** A user's shell: none of what `npm test` and Vitest put in the environment, and npm's cache before the network. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_[a-z]|NODE_|GIT_|VITEST)/.test(name))),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
}

function run(cwd, program, ...args) {
  return new Promise((resolve) =>
    execFile(program, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  )
}

async function succeed(cwd, program, ...args) {
  const { code, stdout, stderr } = await run(cwd, program, ...args)
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`)
  return stdout
}

const tool = (name) => join(root, 'node_modules/.bin', name)

function lend(name, project) {
  const link = join(project, 'node_modules', name)
  mkdirSync(dirname(link), { recursive: true })
  if (!existsSync(link)) symlinkSync(join(root, 'node_modules', name), link)
}

// Packing builds, so it is done in a copy: other tests are reading the checkout's dist.
beforeAll(async () => {
  const listed = await succeed(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  for (const file of listed.split('\0').filter((one) => one && existsSync(join(root, one))))
    cpSync(join(root, file), join(repository, file))
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((one) => [
    '-c',
    one,
  ])
  for (const args of [['init'], ['add', '.'], ['commit', '--no-verify', '--message', 'Copy']])
    await succeed(repository, 'git', ...settings, ...args)
  symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'))
  await succeed(repository, 'npm', 'pack', '--pack-destination', folder)
}, INSTALL_TIMEOUT)

afterAll(() => rmSync(folder, { recursive: true, force: true }))

test('publint finds nothing', async () => {
  expect(await succeed(folder, tool('publint'), tarball, '--strict')).toContain('All good!')
})

test('attw finds nothing', async () => {
  const entries = ['--entrypoints', ...ENTRIES.map(({ name }) => name.replace(manifest.name, '.'))]
  const report = await run(folder, tool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed', ...entries)
  expect(report).toMatchObject({ code: 0, stdout: expect.stringContaining('"navscope/react"') })
})

test('npm accepts it beside an old React and old routers', async () => {
  const project = join(folder, 'old app')
  mkdirSync(project)
  const dependencies = { react: '17', 'react-dom': '17', 'react-router': '5', navscope: tarball }
  writeFileSync(join(project, 'package.json'), JSON.stringify({ dependencies }))
  expect(await run(project, 'npm', 'install', '--package-lock-only', '--strict-peer-deps')).toMatchObject({ code: 0 })
})

const SPECS = { tarball, 'git URL': `git+${pathToFileURL(repository).href}` }

for (const [source, spec] of Object.entries(SPECS))
  describe(`installed from a ${source}`, exhaustiveUnless(source === 'tarball'), () => {
    const project = join(folder, `app of the ${source}`)
    const cli = join(project, 'node_modules/.bin/navscope')
    const write = (file, text) => writeFileSync(join(project, file), text)
    let installed
    let server
    let url

    beforeAll(async () => {
      cpSync(join(import.meta.dirname, 'app'), project, { recursive: true })
      write('package.json', '{ "private": true, "type": "module" }')
      await succeed(project, 'npm', 'install', spec)
      installed = readdirSync(join(project, 'node_modules'))
      for (const name of [...Object.keys(manifest.peerDependencies), '@types/react', '@types/react-dom', '@types/node'])
        lend(name, project)
      const config = { root: project, configFile: false, logLevel: 'error' } as const
      await build(config)
      server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } })
      url = server.resolvedUrls.local[0]
      const steps = ['tidy', 'leaky'].flatMap((route) => [{ type: 'push', route }, { type: 'pop' }])
      write('flow.json', JSON.stringify({ version: 1, steps }))
    }, INSTALL_TIMEOUT)

    afterAll(() => server?.close())

    test('it brings neither reactflow nor a peer', () => {
      expect(installed).toContain('navscope')
      expect(installed.filter((name) => /react|tanstack|playwright/.test(name))).toEqual([])
    })

    test('every entry imports on a server, with its types', async () => {
      const lines = ENTRIES.map(({ name }, index) => `import * as entry${index} from '${name}'\nvoid entry${index}`)
      const files = Object.keys(manifest.exports).map((path) => manifest.name + path.slice(1))
      write('entries.ts', lines.join('\n'))
      write(
        'entries.js',
        `import { accessSync } from 'node:fs'
      ${lines.join('\n')}
      for (const file of ${JSON.stringify(files)}) accessSync(new URL(import.meta.resolve(file)))`,
      )
      expect(await run(project, process.execPath, 'entries.js')).toEqual({ code: 0, stdout: '', stderr: '' })

      const options = ['--strict', '--module', 'nodenext', '--jsx', 'react-jsx', '--types', 'node']
      const { stdout } = await run(
        project,
        tool('tsc'),
        '--noEmit',
        ...options,
        '--listFiles',
        'entries.ts',
        'main.tsx',
      )
      expect(stdout).toContain('node_modules/navscope/dist/core/index.d.ts')
      // With no skipLibCheck our declarations are checked too. The faults in those of the peers are not ours.
      const errors = stdout.match(/^.*error TS.*/gm) ?? []
      expect(errors.filter((error) => !error.startsWith('..'))).toEqual([])
    })

    test('navscope open shows the panel of the extension inside', async () => {
      const { child, output, ended } = startNode([cli, 'open', url, '--headless'], { cwd: project })
      try {
        await expect.poll(() => output.stdout || child.exitCode, { timeout: 90_000 }).not.toBeNull()
        expect(output).toEqual({ stdout: expect.stringContaining('Chrome is open on'), stderr: `Opening ${url}\n` })
      } finally {
        child.kill()
        await ended
      }
    })

    test('navscope replay replays', async () => {
      const replayed = await run(project, cli, 'replay', 'flow.json', '--url', url)
      expect(replayed).toMatchObject({ code: 0, stdout: expect.stringContaining('4 steps') })
    })

    test('navscope leaks finds the leak', async () => {
      const { code, stdout } = await run(project, cli, 'leaks', 'flow.json', '--url', url, '--json', '--grace', '500')
      expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 1, leaks: [{ route: 'leaky', cause: 'listener' }] })
    })
  })
