import { decode, encode, type Json } from '../../core/values/codec.ts'
import type { Command } from '../../core/commands/command.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import { activeChain } from '../../core/tree/tree.ts'
import { isReplayable } from '../../core/values/values.ts'

/** An encoded blocked command, with the route that must finish before the command is tried again. */
export type SavedResume = readonly [route: string, command: Json]

export function saveResume({ coordinators }: Engine): SavedResume | undefined {
  const target = [...coordinators.values()].findLast(({ resume }) => resume)
  const command = target?.resume!.command
  return command && isReplayable(command) ? [target.route, encode(command)] : undefined
}

/**
 * Takes over a blocked command that an earlier page load left waiting. The command waits again if its route is on the
 * active path, and is otherwise tried now.
 */
export function takeUpResume(engine: Engine, [route, encoded]: SavedResume): void {
  const chain = activeChain(engine.state.root).map(({ id }) => engine.coordinators.get(id)!)
  const target = chain.findLast((one) => one.route === route)
  let command = decode(encoded) as Command
  if (target) return engine.resumeAfter(target, command)
  // The user has returned from signing in elsewhere, and is no longer on the screen that issued the command.
  if (command.type === 'push' || command.type === 'present') command = { ...command, type: 'navigate' } as Command
  const top = chain.at(-1)!
  let isRedirected = false
  function onBlocked(by: string): void {
    // After a redirect, another guard is responsible for the command, so the command stops waiting here.
    isRedirected = by === 'redirect'
    if (isRedirected) top.resume?.cancel()
  }
  const { status, settled } = engine.issue(command, undefined, { by: 'app' }, { detours: [route], onBlocked })
  if (status === 'applied' || isRedirected) return
  // The screen that the user came back to may still be completing the sign-in, so try again when that screen finishes.
  engine.resumeAfter(top, command)
  void settled?.then((final) => final.status === 'applied' && top.resume?.cancel())
}
