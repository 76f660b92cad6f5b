import type { SourceCommand } from '../../agent/source.ts'
import { reject } from '../../core/commands/rejection.ts'
import { isPlainObject } from '../../core/values/values.ts'
import { checkCount, checkParams, checkRoute, type Unchecked } from '../shared/check-command.ts'
import { saveState, type NavigationState } from './state.ts'

export interface Action {
  type: string
  payload?: unknown
  /** The key of the screen that dispatched it. */
  source?: string | undefined
  /** The key of the only navigator that may handle it. */
  target?: string | undefined
}

/** Maps each command to its React Navigation action, and lists the payload fields that the command can carry. */
const ACTIONS: Readonly<Record<string, { type: string; fields: readonly string[] }>> = {
  navigate: { type: 'NAVIGATE', fields: ['name', 'params'] },
  push: { type: 'PUSH', fields: ['name', 'params'] },
  replace: { type: 'REPLACE', fields: ['name', 'params'] },
  popTo: { type: 'POP_TO', fields: ['name', 'params'] },
  selectTab: { type: 'JUMP_TO', fields: ['name', 'params'] },
  setParams: { type: 'SET_PARAMS', fields: ['params'] },
  pop: { type: 'POP', fields: ['count'] },
  popToRoot: { type: 'POP_TO_TOP', fields: [] },
  back: { type: 'GO_BACK', fields: [] },
}

/** The `send` command dispatches any other action by its `name`, for example a drawer action. */
export const ACTION_COMMANDS = [...Object.keys(ACTIONS), 'send']

function withoutEmpty(fields: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))
}

export function toCommand({ type, payload }: Action): SourceCommand {
  const given = isPlainObject(payload) ? withoutEmpty(payload) : {}
  const [command] =
    Object.entries(ACTIONS).find(
      ([, action]) => action.type === type && Object.keys(given).every((key) => action.fields.includes(key)),
    ) ?? []
  if (command) {
    const { name, params, count } = given
    return { type: command, ...withoutEmpty({ route: name, params, count: count === 1 ? undefined : count }) }
  }
  // Save a reset's state without its keys, which would mean nothing in another run.
  const isReset = type === 'RESET' && Array.isArray(given.routes)
  const data = isReset ? saveState(payload as NavigationState) : isPlainObject(payload) ? given : payload
  return { type: 'send', ...withoutEmpty({ name: type, payload: data }) }
}

/** Throws a `Rejection` for a command that is not well formed. */
export function toAction(command: Unchecked): Action {
  const { type, name, payload, route, params, count } = command
  if (type === 'send')
    return typeof name === 'string'
      ? { type: name, payload }
      : reject('bad-command', 'it needs the "name" of an action.')
  const { fields, type: action } = ACTIONS[type]!
  if (fields.length === 0) return { type: action }
  if (fields.includes('count')) return { type: action, payload: { count: checkCount(count) } }
  const named = fields.includes('name') && { name: checkRoute(route) }
  return { type: action, payload: { ...named, params: checkParams(params) } }
}
