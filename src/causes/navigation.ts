import type { Hop } from './issuer.ts'
import type { TracedTrail } from './tracer.ts'

/** A command or a page load, with its causes. */
export interface TracedCommand extends TracedTrail {
  status: 'applied' | 'blocked' | 'rejected'
  /** Why it was rejected, as a code. */
  code?: string | undefined
  /** In milliseconds since 1970. */
  endedAt: number
}

/** What the user, a tool or the app set going, with the commands by which the app went on from there at once. */
export interface Navigation {
  readonly commands: TracedCommand[]
  /** The address that was asked for, and then each redirect. */
  readonly hops: Hop[]
}

/** A screen that moves on within this many milliseconds, with no press in between, has redirected. */
const AT_ONCE = 1_000
/** A loop is cut into navigations of this many hops. */
export const MAX_HOPS = 40

/** Whether the app issued a command by itself, with no press since the one before. */
export const isUnprompted = (command: TracedCommand, before: TracedCommand) =>
  command.by === 'app' && command.presses === before.presses

/** A router that is found while it loads its first route tells of the page's load once more. */
const continuesLoad = (command: TracedCommand, before: TracedCommand) =>
  command.move === 'load' &&
  before.move === 'load' &&
  command.hops[0]!.issuer.name === 'page load' &&
  command.startedAt >= before.endedAt - AT_ONCE

export const pathOf = (url: string) => url.replace(/[?#].*/s, '').replace(/(?<=.)\/+$/, '')

/** Adds a command to the navigation before it, if it goes on with that. Otherwise it begins a new one, which is returned. */
export function join(last: Navigation | undefined, command: TracedCommand, isNewPage: boolean): Navigation {
  const before = last?.commands.at(-1)
  if (last && before && !isNewPage && continuesLoad(command, before)) {
    const [first, ...rest] = command.hops
    const known = last.hops.at(-1)!
    last.hops.splice(
      -1,
      1,
      { ...first!, isUnmatched: first!.isUnmatched ?? known.isUnmatched, issuer: known.issuer },
      ...rest,
    )
    last.commands.push(command)
    return last
  }
  const isRedirect =
    before && isUnprompted(command, before) && command.startedAt - before.endedAt < AT_ONCE && !command.isOfLeftScreen
  if (!last || !isRedirect || last.hops.length >= MAX_HOPS) return { commands: [command], hops: [...command.hops] }
  last.commands.push(command)
  if (!command.isRepeatedEffect) last.hops.push(...command.hops)
  return last
}
