import { reject } from '../commands/rejection.ts'

interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

type ValidationResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly Issue[] }

/** Any Standard Schema (Zod, Valibot, ArkType…) that validates synchronously. */
export interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => ValidationResult<Output> | Promise<ValidationResult<Output>>
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
}

export type InputOf<S, Otherwise = never> = [S] extends [Schema]
  ? NonNullable<S['~standard']['types']>['input']
  : Otherwise
export type OutputOf<S, Otherwise = never> = [S] extends [Schema]
  ? NonNullable<S['~standard']['types']>['output']
  : Otherwise

/** A schema that gives a type and checks nothing at run time, for apps with no schema library. */
export function typed<T>(): Schema<T> {
  return { '~standard': { version: 1, vendor: 'navscope', validate: (value) => ({ value: value as T }) } }
}

export function validationOf(schema: Schema, value: unknown): ValidationResult<unknown> {
  const result = schema['~standard'].validate(value)
  return 'then' in result ? reject('bad-params', 'its schema is async. Do async checks in `enter`.') : result
}

export function keysOf(issue: Issue): string[] {
  return (issue.path ?? []).map((step) => String(typeof step === 'object' ? step.key : step))
}

/** Returns the schema's output for `value`, or rejects an invalid value. `what` names the value in the message. */
export function validate(schema: Schema | undefined, value: unknown, what: string): unknown {
  if (!schema) return value
  const result = validationOf(schema, value)
  if (!result.issues) return result.value
  const faults = result.issues.map((issue) => [keysOf(issue).join('.'), issue.message].filter(Boolean).join(': '))
  return reject('bad-params', `wrong ${what} (${faults.join('; ')}).`)
}
