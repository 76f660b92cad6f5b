import { commandIn, type EncodedCommand, type Step } from './format.ts'
import { isAction } from './whole/actions.ts'
import { describeAction } from './whole/describe-action.ts'

const MAX_LENGTH = 200

/** Fields that are not printed as `key=value`: they are printed separately, are only options, or are too large. */
const UNSPOKEN = /^(type|route|name|url|tree|keepHiddenTabs|reselect|params|payload|result|commands)$/

const clip = (text: string) => (text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text)

/** Describes what a command acts on, in one line: `product {"id":"42"}`. The text is empty for a plain `pop`. */
export function describeObject(command: EncodedCommand): string {
  const { route, name, url, params, payload, result, commands } = command
  const subject = [route, name, url].find((field) => typeof field === 'string')
  const data = [params, payload, result].filter((field) => field !== undefined).map((field) => JSON.stringify(field))
  const inner = Array.isArray(commands)
    ? commands.slice(0, 10).map((one: Partial<EncodedCommand> | null) => one?.type)
    : []
  const rest = Object.entries(command).filter(([key]) => !UNSPOKEN.test(key))
  const parts = [
    subject,
    ...data.filter((text) => text !== '{}'),
    inner.filter((type) => typeof type === 'string').join(', '),
  ]
  return clip([...parts, ...rest.map(([key, value]) => `${key}=${JSON.stringify(value)}`)].filter(Boolean).join(' '))
}

/** A command on one line: `push product {"id":"42"}`. */
export function describeCommand(command: EncodedCommand): string {
  return `${clip(command.type)} ${describeObject(command)}`.trimEnd()
}

export function describeStep(step: Step): string {
  return isAction(step) ? describeAction(step) : describeCommand(commandIn(step))
}

/**
 * Describes a command that an action caused, with its status and resulting path:
 * `openLink /cart (blocked) → app/login`.
 */
export function describeOutcome(step: Step): string {
  return describeStep(step) + (step.status === 'blocked' ? ' (blocked)' : '') + (step.expect ? ` → ${step.expect}` : '')
}

/** Removes the stack that React and others append to a console error. The file and the panel keep the stack. */
export function withoutStack(text: string): string {
  return text.replace(/\n +at .*/s, '').trimEnd()
}
