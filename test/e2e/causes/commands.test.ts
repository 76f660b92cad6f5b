import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { EXHAUSTIVE } from '../../tags.ts'
import { startBackend } from '../leaks/backend.ts'
import { startNode } from '../leaks/run-node.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'

let built, faulty, clean

beforeAll(async () => {
  built = copyPackage()
  cpSync('test/sources/lab', join(built.dir, 'app'), { recursive: true })
  const serve = (query) =>
    serveApp(join(built.dir, 'app'), { mode: 'production', define: { 'globalThis.fixedQuery': JSON.stringify(query) } })
  faulty = await serve('router=react-router&faults')
  clean = await serve('router=react-router')
})

afterAll(async () => {
  await Promise.all([faulty?.close(), clean?.close()])
  built?.remove()
})

const cli = (app, ...args) => startNode([built.cli, ...args, '--url', app.url], { cwd: built.dir }).ended
const textAt = ({ file, line }) => readFileSync(join(built.dir, file), 'utf8').split('\n')[line - 1]
const click = (name) => ({ type: 'click', target: { role: 'button', name } })

function write(file, recording) {
  writeFileSync(join(built.dir, file), JSON.stringify(recording))
  return file
}

const whole = (file, ...steps) => write(file, { version: 2, start: { url: '/' }, steps, answers: [] })

test('replay prints the chain of each step, and its findings fail it only if --fail-on names them', async () => {
  const file = whole('flow.json', click('vault'), click('misspelt'))
  const { code, stdout } = await cli(faulty, 'replay', file)
  expect(code).toBe(0)
  expect(stdout).toMatch(
    /Step 1: click "vault" \(Menu, screens\.jsx:\d+\) → \/vault → \/login \(requireUser, react-router\.tsx:\d+\) → \/welcome \(<Redirect> in Login, /,
  )
  expect(stdout).toContain('No match at step 2: The app leads to /oders/7')

  const failed = await cli(faulty, 'replay', file, '--fail-on', 'back-trap,no-match', '--json')
  const [{ navigations, findings }] = JSON.parse(failed.stdout).recordings
  expect(failed.code).toBe(1)
  const { hops } = navigations.find(({ step }) => step === 1)
  expect(hops.map(({ url, issuer }) => [url, issuer.kind, issuer.name, issuer.file])).toEqual([
    ['/vault', 'call', 'Menu', 'app/screens.jsx'],
    ['/login', 'loader', 'requireUser', 'app/react-router.tsx'],
    ['/welcome', 'component', 'Login', 'app/screens.jsx'],
  ])
  expect(textAt(hops[1].issuer)).toContain("redirect('/login')")
  expect(findings).toMatchObject([{ kind: 'no-match', step: 2 }])
  expect(textAt(findings[0].origin)).toContain('/oders/7')

  const refused = await cli(faulty, 'replay', file, '--fail-on', 'backtrap')
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('"back-trap"')])
})

test('a replay calls a page load and a reload each by its name', async () => {
  const file = whole('loads.json', { type: 'browserLoad', url: '/orders' }, { type: 'reload' })
  expect((await cli(clean, 'replay', file)).stdout).toMatch(/Step 1: page load → \/orders\s+Step 2: reload → \/orders/)
})

test('a divergence says what sent the app the other way', async () => {
  const file = write('old.json', [{ type: 'openLink', url: '/old', expect: 'app/layout/old' }])
  const { code, stdout } = await cli(clean, 'replay', file)
  expect([code, stdout]).toEqual([1, expect.stringMatching(/sent to \/orders by <Navigate>.*react-router\.tsx:\d+/)])
})

async function explore(app, routes, steps, ...flags) {
  const walk = ['--only', routes, '--seed', '1', '--steps', steps, '--no-leaks', '--json']
  const { code, stdout } = await cli(app, 'explore', ...walk, ...flags)
  return { code, ...JSON.parse(stdout) }
}

test("a recording has the status of a server's redirect", async () => {
  const server = await startBackend(({ url }, response) =>
    url === '/old'
      ? response.writeHead(308, { location: '/new' }).end()
      : response.writeHead(200, { 'content-type': 'text/html' }).end('<h1>Shop</h1><a href="/old">Offers</a>'),
  )
  onTestFinished(() => server.close())
  const script = "export default (page) => Promise.all([page.waitForNavigation(), page.click('a')])"
  writeFileSync(join(built.dir, 'offers.js'), script)
  const args = [built.cli, 'record', `http://${server.host}/`, '--script', 'offers.js', '--out', 'offers.json']
  await startNode(args, { cwd: built.dir }).ended
  const { steps } = JSON.parse(readFileSync(join(built.dir, 'offers.json'), 'utf8'))
  expect(steps[0].chains).toEqual([expect.stringMatching(/\/old → \/new \(the server.*, status 308\)/)])
})

const ROUTES = 'orders,welcome,splash,search,checkout,inbox,sent,tock'
const KINDS = ['back-trap', 'duplicate-entry', 'full-load', 'no-match', 'overridden', 'redirect-loop', 'remount']

async function kindsFound(routes, steps) {
  const { code, findings } = await explore(faulty, routes, steps)
  expect([code, findings.filter((one) => !one.isShrunk || one.steps > 2)]).toEqual([1, []])
  const { stdout } = await cli(faulty, 'replay', ...findings.map(({ file }) => file), '--json')
  expect(JSON.parse(stdout).recordings.map((one) => one.findings.map(({ kind }) => kind))).toEqual(
    findings.map(({ kind }) => expect.arrayContaining([kind])),
  )
  // A finding is shown as the saved recording has it, and not as the longer walk had it.
  expect(JSON.parse(stdout).recordings.map((one) => one.findings.map(({ message }) => message))).toEqual(
    findings.map(({ message }) => expect.arrayContaining([message])),
  )
  return new Set(findings.map(({ kind }) => kind))
}

test('explore goes Back from each route, and the recording that it saves shows the finding again', async () => {
  expect(await kindsFound('orders,splash', '2')).toEqual(new Set(['back-trap']))
})

test('explore tries the routes though its walks would use up the time limit', EXHAUSTIVE, async () => {
  const { findings, pressed, ranOutOfTime } = await explore(faulty, 'orders,splash', '1000000', '--time-limit', '30s')
  expect([ranOutOfTime, pressed > 0]).toEqual([true, true])
  expect(findings).toContainEqual(expect.objectContaining({ kind: 'back-trap' }))
})

test('explore finds each kind', EXHAUSTIVE, async () => {
  expect(await kindsFound(ROUTES, '30')).toEqual(new Set(KINDS))
})

test('explore passes the clean twin', EXHAUSTIVE, async () => {
  expect(await explore(clean, ROUTES, '30', '--fail-on', KINDS.join())).toMatchObject({ code: 0, findings: [] })
})
