import type { Source, SourceCommand } from '../../agent/source.ts'
import { orReason } from '../../core/commands/rejected-outcome.ts'
import { reject } from '../../core/commands/rejection.ts'
import { didYouMean } from '../../core/values/suggest.ts'
import { isPlainObject } from '../../core/values/values.ts'

/** A command from a client, whose fields nobody has checked yet. */
export type Unchecked = SourceCommand & Readonly<Record<string, unknown>>

export function checkType({ type }: SourceCommand, { name, commands }: Pick<Source, 'name' | 'commands'>): void {
  if (commands.includes(type)) return
  reject('bad-command', `${name} has no such command.${didYouMean(type, commands, ` It has ${commands.join(', ')}.`)}`)
}

/** Rejects a URL that leads to another site, however the URL is spelled, because a recording is not trusted. */
export function checkUrl(url: unknown): string {
  const base = 'http://app.invalid'
  const staysInApp = (text: string) => {
    const parsed = URL.canParse(text, base) ? new URL(text, base) : undefined
    return text[0] === '/' && parsed?.origin === base && !parsed.pathname.startsWith('//')
  }
  if (typeof url === 'string' && staysInApp(url)) return url
  return reject('bad-command', 'it needs a "url" inside the app, such as "/products/42".')
}

export function checkRoute(route: unknown): string {
  return typeof route === 'string' ? route : reject('bad-command', 'it needs the name of a "route".')
}

export function checkParams(params: unknown): Record<string, unknown> | undefined {
  return params === undefined || isPlainObject(params) ? params : reject('bad-params', '"params" must be an object.')
}

export function checkCount(count: unknown = 1): number {
  const isWhole = typeof count === 'number' && Number.isInteger(count) && count > 0
  return isWhole ? count : reject('bad-command', '"count" must be a whole number from 1.')
}

/** Returns the reason why `check` rejects a command, or undefined if the command is valid. */
export function faultBy(check: (command: Unchecked) => unknown, command: SourceCommand): string | undefined {
  return orReason(command, () => void check(command))
}
