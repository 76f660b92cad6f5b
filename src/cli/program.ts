import { readFileSync } from 'node:fs'
import { Command, CommanderError } from 'commander'
import { plain } from '../automation/plain-text.ts'
import { messageOf } from '../core/commands/rejection.ts'
import { EXIT } from './exit-codes.ts'
import { endProgress, printError, printJson, redacted } from './output.ts'

const EXIT_CODES = `
Exit codes:
  0  clean
  1  a finding
  2  could not judge: bad input, no app, no browser, or no confirmed collection

CHROME_PATH names the browser. NO_COLOR turns colour off.`

/** The program with no commands yet. Those added with `program.command` inherit its settings. */
export function createProgram(): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8')
  const { version, description } = JSON.parse(manifest) as { version: string; description: string }
  return new Command('navscope')
    .description(description)
    .version(version)
    .addHelpText('after', EXIT_CODES)
    .showHelpAfterError('Add --help for the options.')
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(plain).join('\n')) })
    .exitOverride()
}

/** Adds command lines to the end of a command's help. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`)
}

function fail(error: unknown): void {
  endProgress()
  const isUsage = error instanceof CommanderError
  if (isUsage && error.exitCode === 0) return
  process.exitCode = EXIT['could-not-judge']
  const reason = redacted(messageOf(error).replace(/^error: /, ''))
  // Commander has already printed its usage errors.
  if (!isUsage) printError(reason)
  if (process.env.NAVSCOPE_DEBUG) console.error(error)
  if (process.argv.includes('--json')) printJson({ version: 1, status: 'could-not-judge', reason })
}

/** Runs the command that the arguments name. Whatever goes wrong ends in a message and exit code 2, never 1. */
export async function runProgram(program: Command): Promise<void> {
  // A reader such as `head` may close the pipe early, which changes nothing about the verdict.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') process.exit(EXIT['could-not-judge'])
    })
  }
  process.on('uncaughtException', (error) => {
    fail(error)
    process.exit()
  })
  await program.parseAsync().then(endProgress, fail)
}
