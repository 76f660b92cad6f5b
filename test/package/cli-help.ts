import { startNode } from '../e2e/leaks/run-node.ts'

/** Runs the built CLI to its end, with pipes for its output. */
export const runCli = ({ cli, dir }, args, env) => startNode([cli, ...args], { cwd: dir, env }).ended

/** The help of each command that `navscope --help` lists, by its name. */
export async function helpOfCommands(built): Promise<Map<string, Awaited<ReturnType<typeof runCli>>>> {
  const { stdout } = await runCli(built, ['--help'])
  const [, list] = /^Commands:\n(.*?)\n\n/ms.exec(stdout)
  const names = list.match(/(?<=^ {2})[a-z-]+/gm).filter((name) => name !== 'help')
  return new Map(await Promise.all(names.map(async (name) => [name, await runCli(built, [name, '--help'])])))
}

/** The flags that a help text lists, each with its argument: `--url <url>`. */
export const flagsIn = (help) => help.match(/(?<=^ {2})-\S+( \S+)*/gm).filter((flag) => !flag.endsWith('--help'))
