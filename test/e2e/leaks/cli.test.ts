import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { readHeapSnapshot } from '../../../src/leaks/holders/index.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'
import { startBackend } from './backend.ts'
import { startNode } from './run-node.ts'

const APP = join(import.meta.dirname, 'app')
const SIGNATURE = 'timer:command-cases.ts#ticker.poll'
const POLL_LINE =
  readFileSync(join(APP, 'command-cases.ts'), 'utf8')
    .split('\n')
    .findIndex((line) => line.includes('const poll')) + 1

let built
let app
/** The command's temporary folder, which is its own so that what it leaves behind can be seen. */
let temporary

beforeAll(async () => {
  built = copyPackage()
  cpSync(APP, join(built.dir, 'web'), { recursive: true })
  app = await serveApp(join(built.dir, 'web'), { mode: 'production' })
  app.url += '?cases=command'
  temporary = mkdtempSync(join(tmpdir(), 'cli-'))
})

afterAll(async () => {
  await app?.close()
  built?.remove()
  rmSync(temporary, { recursive: true, force: true })
})

/** Chrome's command lines name its profile. */
const browserProcesses = () =>
  execFileSync('ps', ['-Aww', '-o', 'args'], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes(temporary))

async function expectNothingLeft() {
  await expect.poll(browserProcesses).toEqual([])
  expect(readdirSync(temporary)).toEqual([])
}

afterEach(expectNothingLeft)

const start = (args, env) =>
  startNode([built.cli, 'leaks', ...args], { cwd: built.dir, env: { TMPDIR: temporary, ...env } })
const leaks = (args, env) => start(['--url', app.url, '--grace', '0', ...args], env).ended
const read = (file) => readFileSync(join(built.dir, file), 'utf8')

function write(file, content) {
  writeFileSync(join(built.dir, file), typeof content === 'string' ? content : JSON.stringify(content))
  return file
}

const visitOf = (route, params) => [{ type: 'push', route, params }, { type: 'pop' }]
const recording = (file, ...steps) => write(file, { version: 1, steps })

describe('with no recording', () => {
  test('it visits what it can, and tells every reporter of the leak and of the rest', async () => {
    const reporters = ['json=out/leaks.json', 'junit=out/leaks.xml', 'github'].flatMap((name) => ['--reporter', name])
    const { code, stdout, stderr } = await leaks([...reporters, '--skip', 'toast'], {
      GITHUB_STEP_SUMMARY: 'summary.md',
    })
    expect(code).toBe(1)
    expect(stdout).toContain("✖ ticker is held by an interval's callback `poll`")
    expect(stdout).toContain('app/ticker, finished by `back`')
    expect(stdout).toContain(`::error file=web/command-cases.ts,line=${POLL_LINE + 1},col=5,title=Leak%3A ticker`)
    expect(stdout).toMatch(/Each visit (about|under) \d+ kB and 1 timer/)
    expect(stdout).toContain('order: It needs params. Give it `samples`')
    expect(stdout).toMatch(/1 leak\. Judged \d+ finished nodes, from 4 of 7 routes\.\n$/)
    expect(stdout + stderr).not.toContain('\u001b')
    expect(stdout).not.toMatch(/^\s*::error::injected/m)
    expect(stderr).toContain('Visiting ticker')
    expect(JSON.parse(read('out/leaks.json'))).toMatchObject({
      status: 'found',
      leaks: [
        {
          route: 'ticker',
          signature: SIGNATURE,
          location: { file: 'web/command-cases.ts', line: POLL_LINE },
        },
      ],
      visited: ['home', 'ticker', 'item', 'broken'],
      unreached: [{ route: 'order' }, { route: 'members' }, { route: 'vault' }],
      pageErrors: [{ route: 'broken' }],
    })
    expect(read('summary.md')).toContain('<summary>ticker is held by')
    expect(read('out/leaks.xml')).toContain('tests="7" failures="1" errors="0" skipped="3"')
  })

  test('it starts signed in, from a storage state and a setup script', async () => {
    const { origin, hostname } = new URL(app.url)
    write('state.json', {
      cookies: [{ name: 'user', value: 'guest', domain: hostname, path: '/', expires: -1, sameSite: 'Lax' }],
      origins: [{ origin, localStorage: [{ name: 'token', value: 'abc' }] }],
    })
    write(
      'sign-in.js',
      "export default async (page, url) => { await page.goto(url); await page.evaluate('sessionStorage.pin = 1234') }",
    )
    const flags = ['--storage-state', 'state.json', '--setup', 'sign-in.js', '--fail-on-unreached', '--json']
    const { code, stdout } = await leaks(['--only', 'members,toast', '--grace', '30s', ...flags])
    expect(JSON.parse(stdout)).toMatchObject({ status: 'clean', leaks: [], visited: ['toast', 'members'] })
    expect(code).toBe(0)
  })

  test('an app that never leaves its sign-in screen is not called clean', async () => {
    const { code, stdout } = await start(['--url', `${app.url}&locked`, '--grace', '0']).ended
    expect(stdout).toContain('No screen finished, as the app never left login. To start signed in, pass')
    expect(code).toBe(2)
  })

  test('a shard takes its part, and a route out of reach can fail it', async () => {
    const { code, stdout } = await leaks([
      '--shard',
      '2/2',
      '--only',
      'ticker,item,order,members',
      '--fail-on-unreached',
      '--json',
    ])
    expect(JSON.parse(stdout)).toMatchObject({
      visited: ['item'],
      reason: expect.stringContaining('Could not reach members'),
    })
    expect(code).toBe(2)
  })
})

describe('with recordings', () => {
  test('it repeats each, sees a leak that a reload wipes, and keeps it when another recording diverges', async () => {
    const files = [
      recording('a.json', ...visitOf('ticker'), { type: 'reload' }),
      recording('b.json', ...visitOf('vault', { password: '[redacted:password]' })),
      recording('c.json', { type: 'push', route: 'members' }),
    ]
    const flags = ['--repeat', '2', '--secret', 'password', '--save-snapshots', 'heaps', '--json']
    const { code, stdout } = await leaks([...files, ...flags], { NAVSCOPE_SECRET_PASSWORD: 'sesame' })
    expect(JSON.parse(stdout)).toMatchObject({
      leaks: [
        {
          route: 'ticker',
          grows: true,
          nodes: expect.arrayContaining([expect.objectContaining({ finishedBy: 'pop' })]),
        },
      ],
      recordings: [
        { file: 'a.json', signatures: [SIGNATURE], doubts: [] },
        { file: 'b.json', signatures: [], doubts: [] },
        { file: 'c.json', doubts: [expect.stringContaining('c.json: Step 1 (push members) diverged')] },
      ],
    })
    expect(code).toBe(1)
    const heap = await readHeapSnapshot([read('heaps/navscope-1.heapsnapshot')])
    expect(heap.nodeCount).toBeGreaterThan(1_000)
  })

  test('a baseline is written with a reason, accepts its leak, and loses what is stale', async () => {
    const file = recording('ticker.json', ...visitOf('ticker'))
    const unvisited = { signature: 'variable:other.ts#list', route: 'order', reason: 'Not in this recording' }
    write('known.json', {
      version: 1,
      accepted: [{ signature: 'timer:gone.ts#old', reason: 'Fixed since' }, unvisited],
    })
    expect(await leaks([file, '--baseline', 'known.json', '--update-baseline', 'Moving to a socket'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("ticker is held by an interval's callback `poll`: Moving to a socket"),
    })
    expect(JSON.parse(read('known.json'))).toEqual({
      version: 1,
      accepted: [
        {
          signature: SIGNATURE,
          route: 'ticker',
          file: 'web/command-cases.ts',
          origins: 1,
          data: {},
          reason: 'Moving to a socket',
        },
        unvisited,
      ],
    })
  })
})

test('a baseline that cannot be written does not cost what was found', async () => {
  const { code, stdout } = await leaks([
    '--only',
    'ticker',
    '--baseline',
    'package.json/known.json',
    '--update-baseline',
    'Known',
  ])
  expect([code, stdout]).toEqual([2, expect.stringMatching(/✖ ticker is held[^]*Cannot write/)])
})

describe('what cannot be judged ends in exit code 2, with the cause and the fix', () => {
  const fault = (message) => ({ code: 2, stderr: expect.stringMatching(message) })

  test('no server, which JSON and JUnit say too', async () => {
    const stopped = await startBackend(() => {})
    stopped.close()
    const { ended } = start(['--url', stopped.host, '--json', '--reporter', 'junit=fault.xml'])
    expect(await ended).toMatchObject(fault(/No server answers there .* Start the app/))
    expect(JSON.parse((await ended).stdout)).toMatchObject({ status: 'could-not-judge', leaks: [] })
    expect(read('fault.xml')).toContain('<error type="could-not-judge" message="Cannot open')
  })

  test('a page that is no app', async () => {
    const server = await startBackend((_, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('Hello'),
    )
    onTestFinished(() => server.close())
    expect(await start(['--url', server.host]).ended).toMatchObject({
      code: 2,
      stdout: expect.stringMatching(/never left index\. No known router was found/),
    })
  })

  test('no browser, and a program that is not one', async () => {
    expect(await leaks([], { CHROME_PATH: join(built.dir, 'chrome') })).toMatchObject(fault(/which is not a program/))
    expect(await leaks([], { CHROME_PATH: process.execPath })).toMatchObject(
      fault(/Could not start .* It said: .*bad option.* set CHROME_PATH/),
    )
  })

  test('a crashed tab', async () => {
    write(
      'crash.js',
      "export default (page) => page.exposeFunction('crashTab', async () => (await page.createCDPSession()).send('Page.crash').catch(() => {}))",
    )
    const flags = ['--url', `${app.url}&faults`, '--only', 'crash', '--setup', 'crash.js']
    expect(await leaks(flags)).toMatchObject(fault(/The tab crashed/))
  })

  test.each([
    [['missing.json'], /Cannot read missing\.json: there is no such file/],
    [['--baseline', 'missing.json'], /Cannot read the baseline missing\.json/],
    [['--shard', '3/2'], /Give i\/n/],
    [['--json', '--reporter', 'junit'], /cannot share standard output/],
    [['--repaet', '2'], /Did you mean --repeat/],
  ])('the arguments %j, before any browser starts', async (args, message) => {
    expect(await leaks(args, { CHROME_PATH: process.execPath })).toMatchObject(fault(message))
  })
})

test.each(['SIGINT', 'SIGTERM'])(
  '%s writes the report, and leaves no browser and no profile, even with the page in an endless loop',
  async (signal) => {
    const { child, output, ended } = start(['--url', `${app.url}&faults`, '--only', 'hang'])
    await expect.poll(() => output.stderr).toContain('Visiting hang')
    expect(browserProcesses()).not.toEqual([])
    child.kill(signal)
    expect(await ended).toMatchObject({ signal, stdout: expect.stringContaining('The run was stopped before') })
  },
)
