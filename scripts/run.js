import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Runs a program in the project's folder, showing its output, and tells whether it succeeded. */
export function run(program, args, env = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && program === 'npm'
  return spawnSync(program, args, { cwd: root, stdio: 'inherit', shell, env: { ...process.env, ...env } }).status === 0
}

/** Runs the command that an installed package provides. */
export function runTool(script, args, env) {
  return run(process.execPath, [`node_modules/${script}`, ...args], env)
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
