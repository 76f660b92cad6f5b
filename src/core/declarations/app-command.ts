import { isCommandType } from '../commands/check-command.ts'
import type { AppCommand, Command } from '../commands/command.ts'
import { reject } from '../commands/rejection.ts'
import type { NavigationState } from '../tree/tree.ts'

/**
 * A function that makes one of the app's own commands. The navigator can run the command only if this definition is
 * listed in its `commands`.
 */
export interface CommandDefinition<Payload = never> {
  (payload: Payload): AppCommand
  readonly type: string
  readonly expand: (payload: Payload, state: NavigationState) => readonly Command[]
}

/**
 * A definition as `command` returns it. Each definition carries the function that checks the names in the `commands`
 * list, so an app with no commands of its own does not bundle that function.
 */
export interface CheckedDefinition extends CommandDefinition {
  readonly '~checkNames'?: typeof checkNames
}

function checkNames(commands: readonly CommandDefinition[]): void {
  const types = commands.map((own) => own.type)
  const taken = types.find((type, index) => isCommandType(type) || types.indexOf(type) < index)
  if (taken) reject('bad-command', `there is already a command named "${taken}". Rename yours.`)
}

/**
 * Declares a command of the app's own. `expand` returns the commands that it stands for, which are applied as one
 * batch.
 */
export function command<Payload = void>(
  type: string,
  expand: (payload: Payload, state: NavigationState) => readonly Command[],
): CommandDefinition<Payload> {
  const make = (payload: Payload) => (payload === undefined ? { type } : { type, payload }) as AppCommand
  return Object.assign(make, { type, expand, '~checkNames': checkNames })
}
