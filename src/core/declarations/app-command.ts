import { isCommandType } from '../commands/check-command.ts'
import type { AppCommand, Command } from '../commands/command.ts'
import { reject } from '../commands/rejection.ts'
import type { NavigationState } from '../tree/tree.ts'

/** Call it to make the command. List it in the navigator's `commands` to give the command its meaning. */
export interface CommandDefinition<Payload = never> {
  (payload: Payload): AppCommand
  readonly type: string
  readonly expand: (payload: Payload, state: NavigationState) => readonly Command[]
}

/** A definition as `command` makes it. It brings the check of the whole list, so that an app with none ships no check. */
export interface CheckedDefinition extends CommandDefinition {
  readonly '~checkNames'?: typeof checkNames
}

function checkNames(commands: readonly CommandDefinition[]): void {
  const types = commands.map((own) => own.type)
  const taken = types.find((type, index) => isCommandType(type) || types.indexOf(type) < index)
  if (taken) reject('bad-command', `there is already a command named "${taken}". Rename yours.`)
}

/** Declares a command of the app's own, as the commands that it stands for. They are applied as one batch. */
export function command<Payload = void>(
  type: string,
  expand: (payload: Payload, state: NavigationState) => readonly Command[],
): CommandDefinition<Payload> {
  const make = (payload: Payload) => (payload === undefined ? { type } : { type, payload }) as AppCommand
  return Object.assign(make, { type, expand, '~checkNames': checkNames })
}
