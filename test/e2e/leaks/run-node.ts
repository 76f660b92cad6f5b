import { spawn } from 'node:child_process'
import { once } from 'node:events'

/** Starts a Node script. `output` grows as it runs, and `ended` gives all of it with how the process ended. */
export function startNode(args, { cwd, env = {} }) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
  })
  const output = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text
    })
  return { child, output, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, ...output })) }
}
