import { commandIn, type EncodedCommand, type Step } from './format.ts'
import { isAction } from './whole/actions.ts'
import { describeAction } from './whole/describe-action.ts'

const MAX_LENGTH = 200

/** Fields that say how, not what, or that are too large for a line. */
const UNSPOKEN = /^(type|route|name|url|tree|keepHiddenTabs|reselect|params|payload|result|commands)$/

const clip = (text: string) => (text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text)

/** What a command acts on, on one line: `product {"id":"42"}`. Empty for a bare `pop`. */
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

/** A command that an action led to, with all that tells it from another: `openLink /cart (blocked) → app/login`. */
export function describeOutcome(step: Step): string {
  return describeStep(step) + (step.status === 'blocked' ? ' (blocked)' : '') + (step.expect ? ` → ${step.expect}` : '')
}

/** A console error without the stack that React and others append. The file and the panel keep that. */
export function withoutStack(text: string): string {
  return text.replace(/\n +at .*/s, '').trimEnd()
}
