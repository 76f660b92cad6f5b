import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Runs a program in the project's folder, and tells whether it succeeded. A quiet one is heard only if it fails. */
export function run(program, args, { cwd = root, env = {}, isQuiet = false } = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && program === 'npm'
  const stdio = isQuiet ? 'pipe' : 'inherit'
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    stdio,
    shell,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  })
  if (status !== 0 && isQuiet) process.stderr.write(`${stdout ?? ''}${stderr ?? ''}`)
  return status === 0
}

/** Runs the command that an installed package provides. */
export function runTool(script, args, options) {
  return run(process.execPath, [`node_modules/${script}`, ...args], options)
}

/** Runs a script's work. If it fails, prints the reason without a stack and ends with exit code 1. */
export async function main(work) {
  try {
    await work()
  } catch (error) {
    console.error(`\n${error.message}`)
    process.exit(1)
  }
}
