import { messageOf } from '../commands/rejection.ts'
import type { Destination } from '../routes/destination.ts'
import { screen, type AnyRoute } from '../routes/route.ts'
import { typed, type Schema } from './schema.ts'
import { isPlainObject } from '../values/values.ts'

/** A button of a prompt. */
export interface PromptButton {
  readonly label: string
  /** The result of `ask` when this button is pressed. Without a `value` the result is undefined, as it is for Esc. */
  readonly value?: unknown
  /** A `cancel` button is placed last and gets the focus. A `destructive` button is drawn as a warning. */
  readonly role?: 'cancel' | 'destructive'
}

/** What a prompt shows. All of it is plain text. */
export interface Prompt<Button extends PromptButton = PromptButton> {
  readonly title: string
  readonly message?: string
  readonly buttons?: readonly Button[]
}

type ValueOf<Button> = NoInfer<Button extends { readonly value: infer Value } ? Value : never>

type Giving<Value> = PromptButton & { readonly value: Value }

function faultIn({ title, message = '', buttons }: Record<string, unknown>): string | undefined {
  if (typeof title !== 'string' || !title) return 'title: give it some text'
  if (typeof message !== 'string') return 'message: it must be a string'
  if (!Array.isArray(buttons) || !buttons.length) return 'buttons: give it at least one'
  for (const [index, button] of (buttons as unknown[]).entries()) {
    if (!isPlainObject(button) || typeof button.label !== 'string' || !button.label)
      return `buttons.${index}: give it a label`
    if (![undefined, 'cancel', 'destructive'].includes(button.role as string))
      return `buttons.${index}: its role can be cancel or destructive`
  }
  return undefined
}

type Complete = Prompt & Required<Pick<Prompt, 'buttons'>>

function declarePrompt(name: string, as: string) {
  const params: Schema<Complete> = {
    '~standard': {
      version: 1,
      vendor: 'navscope',
      validate(value) {
        const message = faultIn(value as Record<string, unknown>)
        return message ? { issues: [{ message }] } : { value: value as Complete }
      },
    },
  }
  const samples = [{ title: 'A sample', buttons: [{ label: 'OK' }] }]
  return screen(name, { as, params, result: typed<unknown>(), samples })
}

export const alertRoute = /* @__PURE__ */ declarePrompt('navscope.alert', 'alert')
export const confirmRoute = /* @__PURE__ */ declarePrompt('navscope.confirm', 'confirm')
export const errorRoute = /* @__PURE__ */ declarePrompt('navscope.error', 'alert')

/** The routes of the ready-made prompts. List them in the root's `routes`. */
export const prompts: readonly AnyRoute[] = [alertRoute, confirmRoute, errorRoute]

const OK = { label: 'OK', value: true }

/** Returns an alert to pass to `ask`. By default the alert has one button, OK, whose result is true. */
export function alertPrompt<const Button extends PromptButton = Giving<true>>(
  prompt: Prompt<Button>,
): Destination<ValueOf<Button>> {
  return alertRoute({ ...prompt, buttons: prompt?.buttons ?? [OK] }) as Destination<ValueOf<Button>>
}

/** Returns a confirmation to pass to `ask`. By default the result is true for OK, and false for Cancel. */
export function confirmPrompt<const Button extends PromptButton = Giving<boolean>>(
  prompt: Prompt<Button>,
): Destination<ValueOf<Button>> {
  const buttons = prompt?.buttons ?? [OK, { label: 'Cancel', value: false, role: 'cancel' }]
  return confirmRoute({ ...prompt, buttons }) as Destination<ValueOf<Button>>
}

/** Returns an alert that shows the message of `error`. Only the text is kept, so the command can be recorded. */
export function errorPrompt<const Button extends PromptButton = Giving<true>>(
  error: unknown,
  prompt: Partial<Prompt<Button>> = {},
): Destination<ValueOf<Button>> {
  const { title = 'Something went wrong', message = messageOf(error), buttons = [OK] } = prompt
  return errorRoute({ title, message, buttons }) as Destination<ValueOf<Button>>
}
