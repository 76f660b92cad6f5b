import { decode, encode, type Json } from '../../core/values/codec.ts'
import type { Command } from '../../core/commands/command.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import { activeChain } from '../../core/tree/tree.ts'
import { isReplayable } from '../../core/values/values.ts'

/** A blocked command, encoded, with the route that it waits for. */
export type SavedResume = readonly [route: string, command: Json]

export function saveResume({ coordinators }: Engine): SavedResume | undefined {
  const target = [...coordinators.values()].findLast(({ resume }) => resume)
  const command = target?.resume!.command
  return command && isReplayable(command) ? [target.route, encode(command)] : undefined
}

/** Has a command that an earlier page load kept waiting wait again. */
export function takeUpResume(engine: Engine, [route, encoded]: SavedResume): void {
  const chain = activeChain(engine.state.root).map(({ id }) => engine.coordinators.get(id)!)
  const target = chain.findLast((one) => one.route === route)
  let command = decode(encoded) as Command
  if (target) return engine.resumeAfter(target, command)
  // The user is back from signing in elsewhere, and no longer where the command was issued.
  if (command.type === 'push' || command.type === 'present') command = { ...command, type: 'navigate' } as Command
  const top = chain.at(-1)!
  let isRedirected = false
  function onBlocked(by: string): void {
    // A further guard has taken the command over.
    isRedirected = by === 'redirect'
    if (isRedirected) top.resume?.cancel()
  }
  const { status, settled } = engine.issue(command, undefined, { by: 'app' }, { detours: [route], onBlocked })
  if (status === 'applied' || isRedirected) return
  // The screen that they came back to may still be completing the sign-in.
  engine.resumeAfter(top, command)
  void settled?.then((final) => final.status === 'applied' && top.resume?.cancel())
}
