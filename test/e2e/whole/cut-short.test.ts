import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startNode } from '../leaks/run-node.ts'
import { serveShop } from '../support/serve-app.ts'
import { makeProject } from './project.ts'

const OLD = JSON.stringify({ version: 1, steps: [{ type: 'pop' }] })
const SIGN_IN = `await page.locator('form button').click(); await page.waitForSelector('a[href="/deals"]')`

let project, shop

beforeAll(async () => {
  project = makeProject()
  shop = await serveShop()
})
afterAll(async () => {
  await shop?.close()
  project?.remove()
})

function record(name, code, out = `${name}.json`) {
  project.write(`${name}.js`, `export default async (page) => { ${code} }`)
  return startNode([project.main, 'record', shop.url, '--script', `${name}.js`, '--out', out], { cwd: project.dir })
}
const stepsIn = (file) => JSON.parse(project.text(file)).steps.map(({ target }) => target.name)

/** The steps come over to the command a moment after they are taken. */
const HEARD = 'await new Promise((resolve) => setTimeout(resolve, 1000))'

test('what was recorded is saved when Chrome dies', async () => {
  const { code, stderr } = await record(
    'died',
    `${SIGN_IN}; ${HEARD}; page.browser().process().kill('SIGKILL'); await new Promise(() => {})`,
  ).ended
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/browser was closed or crashed/) })
  expect(stepsIn('died.json')).toEqual(['Sign in'])
})

test('on Ctrl-C it is saved beside the file that is there', async () => {
  project.write('stopped.json', OLD)
  const { stderr } = await record(
    'stopped',
    `${SIGN_IN}; ${HEARD}; process.kill(process.pid, 'SIGINT'); await new Promise(() => {})`,
  ).ended
  expect(stderr).toContain('stopped.json is as it was')
  expect(project.text('stopped.json')).toBe(OLD)
  expect(stepsIn('stopped.partial.navscope.json')).toEqual(['Sign in'])
})

test('a script that fails at once replaces nothing, and --out cannot name the script', async () => {
  project.write('failed.json', OLD)
  expect(await record('failed', `throw new Error('No')`).ended).toMatchObject({ code: 2 })
  expect(project.text('failed.json')).toBe(OLD)
  expect(await record('own', '', './own.js').ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('own.js'),
  })
  expect(project.text('own.js')).toContain('export default')
})

test("an export does not replace a HAR file that is not Navscope's", async () => {
  project.write('bug.json', { version: 2, steps: [{ type: 'reload' }] })
  const exporting = () => project.cli('export', 'bug.json', '--as', 'playwright')
  expect([await exporting(), await exporting()]).toMatchObject([{ code: 0 }, { code: 0 }])
  project.write('bug.har', '{"log":{}}')
  expect(await exporting()).toMatchObject({ code: 2, stderr: expect.stringContaining('bug.har') })
  expect(project.text('bug.har')).toBe('{"log":{}}')
})

test('an export that cannot be written whole leaves the old file as it was', async () => {
  project.write('long.json', { version: 1, steps: Array.from({ length: 2_000 }, () => ({ type: 'pop' })) })
  project.write('long.md', 'old')
  // A limit on the size of files stands in for a full disk.
  const command = `trap '' XFSZ; ulimit -f 4; "${process.execPath}" "${project.main}" export long.json --as recording --out long.md`
  const { status, stderr } = spawnSync('sh', ['-c', command], { cwd: project.dir, encoding: 'utf8' })
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('Cannot write long.md') })
  expect(project.text('long.md')).toBe('old')
  expect(readdirSync(project.dir).filter((name) => name.startsWith('long.md'))).toEqual(['long.md'])
})

test("a file that Node's heap cannot hold is refused at once with its limit, and one just under that opens", async () => {
  const print = (megabytes) => {
    const body = '"a'.repeat((megabytes * 2 ** 20) / 3)
    project.write('large.json', { version: 3, steps: [], answers: [{ method: 'GET', url: '/a', body }] })
    return startNode(['--max-old-space-size=128', project.main, 'print', 'large.json'], { cwd: project.dir }).ended
  }
  const { code, stderr } = await print(40)
  const [, limit] = /larger than the limit of (\d+) MiB.*--max-old-space-size=\d+/.exec(stderr)
  expect(code).toBe(2)
  expect(await print(Number(limit) - 0.1)).toMatchObject({ code: 0 })
})
