import type { AppCommand, Command } from './command.ts'
import type { NavigationState } from './tree.ts'

/** Call it to make the command. List it in the navigator's `commands` to give the command its meaning. */
export interface CommandDefinition<Payload = never> {
  (payload: Payload): AppCommand
  readonly type: string
  readonly expand: (payload: Payload, state: NavigationState) => readonly Command[]
}

/** Declares a command of the app's own, as the commands that it stands for. They are applied as one batch. */
export function command<Payload = void>(
  type: string,
  expand: (payload: Payload, state: NavigationState) => readonly Command[],
): CommandDefinition<Payload> {
  const make = (payload: Payload) => (payload === undefined ? { type } : { type, payload }) as AppCommand
  return Object.assign(make, { type, expand })
}
