import { afterAll, describe, expect, test } from 'vitest'
import { startNode } from '../e2e/leaks/run-node.ts'
import { copyPackage } from '../e2e/support/copy-package.ts'
import { flagsIn, helpOfCommands, runCli } from './cli-help.ts'

const ESCAPE = '\u001b'

const built = copyPackage()
afterAll(built.remove)
const helps = await helpOfCommands(built)

/** Node gives a test no terminal, so this tells the CLI that its streams are one. */
const AS_TERMINAL = ['--import', 'data:text/javascript,process.stdout.isTTY = process.stderr.isTTY = true']

test('the list of commands is read whole', () => {
  expect([...helps.keys()]).toEqual(expect.arrayContaining(['open', 'view', 'leaks']))
})

describe.each([...helps])('navscope %s', (name, help) => {
  const examples = help.stdout.split('\nExamples:\n')[1]?.match(/navscope .+/g) ?? []

  test('has --help, with examples that use only its own flags', () => {
    expect(help).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining(`Usage: navscope ${name} `) })
    expect(examples[0]).toMatch(`navscope ${name} `)
    const known = flagsIn(help.stdout).join(' ').split(/,? /)
    const used = examples.flatMap((example) => example.match(/--[a-z-]+/g) ?? [])
    expect(used.filter((flag) => !known.includes(flag))).toEqual([])
  })

  test('colours its output on a terminal, but not with NO_COLOR or in a pipe', async () => {
    // With neither its files nor a browser, every command's example ends in an error, and opens no URL.
    const args = examples[0]
      .split(/ [|>] /)[0]
      .split(' ')
      .slice(1)
    const env = { CHROME_PATH: 'no-such-browser', TERM: 'xterm' }
    const onTerminal = (more) =>
      startNode([...AS_TERMINAL, built.cli, ...args], { cwd: built.dir, env: { ...env, ...more } }).ended
    const [coloured, plain, piped] = await Promise.all([
      onTerminal(),
      onTerminal({ NO_COLOR: '1' }),
      runCli(built, args, env),
    ])
    expect(coloured.stderr).toContain(`${ESCAPE}[31merror:`)
    expect(plain.stdout + plain.stderr).not.toMatch(new RegExp(`${ESCAPE}\\[[\\d;]*m`))
    expect(piped).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/^error: /m) })
    expect(piped.stderr + help.stdout).not.toContain(ESCAPE)
  })
})

test('a reader that closes the pipe early causes no error', async () => {
  const { child, ended } = startNode([built.cli, '--help'], { cwd: built.dir })
  child.stdout.destroy()
  expect(await ended).toMatchObject({ code: 0, stderr: '' })
})
