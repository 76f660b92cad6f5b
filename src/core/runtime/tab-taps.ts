import type { CommandOf } from '../commands/command.ts'
import { frontChild, toFront } from '../tree/tree.ts'
import { planCommand, type Running } from './decide.ts'
import type { Host } from './host.ts'
import type { Job } from './job.ts'

/**
 * If the current tab is selected again, calls its `onReselect` handlers and writes the result into the command. A
 * replay then does the same thing, whatever the page's scroll position.
 */
export function offerReselect(host: Running, job: Job): void {
  const command = job.command as CommandOf<'selectTab'>
  const tabs = command.reselect ? undefined : planCommand(host, command, job.from).draft.reselected
  if (!tabs) return
  const inFront = toFront([frontChild(tabs)!])
  const taken = inFront.toReversed().some(({ id }) => host.coordinators.get(id)!.call('reselect'))
  job.command = {
    ...command,
    reselect: taken ? 'none' : (host.table.entries.get(tabs.route)!.options.reselect ?? 'root'),
  }
}

/** Runs the action that the `tabs` node with this id declares for the tab of `route`. */
export function runAction({ coordinators, table, bus }: Host, id: number, route: string): void {
  const tabs = coordinators.get(id)
  const action = tabs && table.entries.get(tabs.route)!.options.actions![route]!
  bus.attempt(`action of the tab "${route}"`, () => action?.(tabs!))
}
