import { checkFields, COMMAND_TYPES, isCommandType } from '../commands/check-command.ts'
import type { Command } from '../commands/command.ts'
import { hasTabs } from '../containers/declared.ts'
import { MAX_NESTING, MAX_NODES } from '../limits.ts'
import type { NavigatorOptions } from '../options.ts'
import type { PrimitiveCommand } from '../reducer/draft.ts'
import { reject } from '../commands/rejection.ts'
import { matchUrl } from '../routes/links.ts'
import { addressOf } from '../routes/route.ts'
import type { RouteTable } from '../routes/route-table.ts'
import { didYouMean } from '../values/suggest.ts'
import type { NavigationState } from '../tree/tree.ts'
import { isPlainObject } from '../values/values.ts'

interface Context {
  readonly table: RouteTable
  readonly options: NavigatorOptions
  readonly state: NavigationState
}

function withoutPrefix(url: string, prefixes: readonly string[]): string {
  for (const prefix of prefixes) {
    const rest = url.slice(prefix.length)
    // The prefix https://shop.example must not match https://shop.example.org.
    const endsThere = /[/:]$/.test(prefix) || /^([/?#]|$)/.test(rest)
    if (endsThere && url.toLowerCase().startsWith(prefix.toLowerCase())) return `/${rest.replace(/^\//, '')}`
  }
  return url
}

function commandForLink({ table, options: { links } }: Context, given: string): Command {
  const mapped = links?.map?.(given) ?? given
  if (typeof mapped !== 'string') return 'type' in mapped ? mapped : { type: 'navigate', ...addressOf(mapped) }
  const url = withoutPrefix(mapped, links?.prefixes ?? [])
  const address = matchUrl(table, url) ?? (table.fallback && { route: table.fallback, params: { url } })
  if (!address) reject('not-found', 'no route has that URL. Declare a route with the path "*".')
  return { type: 'navigate', ...address }
}

/** In a batch, `selectTab` is not a tap by the user, so it must not pop the tab if that tab is already selected. */
function asInnerStep(step: PrimitiveCommand): PrimitiveCommand {
  return step.type === 'selectTab' && !step.reselect ? { ...step, reselect: 'none' } : step
}

/** Checks a command, and turns links, batches and the app's own commands into the steps that the reducer knows. */
export function expand(
  context: Context,
  given: unknown,
  steps: PrimitiveCommand[] = [],
  depth = 1,
): PrimitiveCommand[] {
  if (!isPlainObject(given) || typeof given.type !== 'string') {
    reject('bad-command', 'a command must be an object with a "type".')
  }
  if (depth > MAX_NESTING) reject('limit', `its commands nest deeper than the limit of ${MAX_NESTING}.`)
  const { type } = given
  let inner: readonly unknown[]
  if (isCommandType(type)) {
    const command = checkFields(type, given)
    if (command.type === 'batch') inner = command.commands
    else if (command.type === 'openLink') inner = [commandForLink(context, command.url)]
    else if (steps.push(hasTabs && depth > 1 ? asInnerStep(command) : command) > MAX_NODES)
      return reject('limit', `there are more commands than the limit of ${MAX_NODES}.`)
    else return steps
  } else {
    const { commands = [] } = context.options
    const definition =
      commands.find((declared) => declared.type === type) ??
      reject(
        'bad-command',
        `no such command.${didYouMean(type, [...COMMAND_TYPES, ...commands.map((own) => own.type)], " List the app's own in `commands`.")}`,
      )
    inner = definition.expand(given.payload as never, context.state)
  }
  for (const command of inner) {
    expand(context, given.force && isPlainObject(command) ? { ...command, force: true } : command, steps, depth + 1)
  }
  return steps
}
