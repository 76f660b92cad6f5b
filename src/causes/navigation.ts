import type { Hop } from './issuer.ts'
import type { TracedTrail } from './tracer.ts'

/** A command or a page load, with its causes. */
export interface TracedCommand extends TracedTrail {
  status: 'applied' | 'blocked' | 'rejected'
  /** The code of the reason for a rejection. */
  code?: string | undefined
  /** In milliseconds since 1970. */
  endedAt: number
}

/**
 * A command that the user, a tool or the app started, together with the commands that the app issued right after it.
 */
export interface Navigation {
  readonly commands: TracedCommand[]
  /** The address that was asked for, and then each redirect. */
  readonly hops: Hop[]
}

/** A command counts as a redirect if the app issues it within this many milliseconds, with no press in between. */
const AT_ONCE = 1_000
/** A redirect loop is split into navigations of this many hops. */
export const MAX_HOPS = 40

/** Whether the app issued a command by itself, with no press since the previous command. */
export const isUnprompted = (command: TracedCommand, before: TracedCommand) =>
  command.by === 'app' && command.presses === before.presses

/** A router that is detected while it loads its first route reports the page load a second time. */
const continuesLoad = (command: TracedCommand, before: TracedCommand) =>
  command.move === 'load' &&
  before.move === 'load' &&
  command.hops[0]!.issuer.name === 'page load' &&
  command.startedAt >= before.endedAt - AT_ONCE

export const pathOf = (url: string) => url.replace(/[?#].*/s, '').replace(/(?<=.)\/+$/, '')

/**
 * Adds a command to the previous navigation if the command continues it, and otherwise starts a new navigation. Returns
 * the navigation that holds the command.
 */
export function join(last: Navigation | undefined, command: TracedCommand, isNewPage: boolean): Navigation {
  const before = last?.commands.at(-1)
  if (last && before && !isNewPage && continuesLoad(command, before)) {
    const [first, ...rest] = command.hops
    const known = last.hops.at(-1)!
    const hops = [{ ...first!, isUnmatched: first!.isUnmatched ?? known.isUnmatched, issuer: known.issuer }, ...rest]
    last.hops.splice(-1, 1, ...hops)
    last.commands.push({ ...command, hops })
    return last
  }
  const isRedirect =
    before && isUnprompted(command, before) && command.startedAt - before.endedAt < AT_ONCE && !command.isOfLeftScreen
  if (!last || !isRedirect || last.hops.length >= MAX_HOPS) return { commands: [command], hops: [...command.hops] }
  last.commands.push(command)
  if (!command.isRepeatedEffect) last.hops.push(...command.hops)
  return last
}
