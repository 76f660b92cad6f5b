import type { CommandDefinition } from './declarations/app-command.ts'
import type { Command } from './commands/command.ts'
import type { Provided } from './declarations/dependency.ts'
import type { EffectHandler } from './declarations/effect.ts'
import type { CommandEvent, FailureEvent } from './commands/events.ts'
import type { Target } from './routes/route.ts'

/** How URLs are read and written. */
export interface LinkOptions {
  /** The path that the app is served under, for the links that a server renders. It is the default of `syncHistory` too. */
  readonly base?: string
  /** What may stand before the app's own paths, such as `shop://` and `https://shop.example`. */
  readonly prefixes?: readonly string[]
  /** Sees each URL first. Gives another URL, a destination or a command, or nothing to leave the URL as it is. */
  readonly map?: (url: string) => string | Target | Command | undefined
}

/** The second argument of `createNavigator`. */
export interface NavigatorOptions {
  /** Values that every coordinator can `get`. */
  readonly dependencies?: readonly Provided[]
  /** Values that win over all others, those that flows provide too. For tests. */
  readonly overrides?: readonly Provided[]
  readonly effects?: readonly EffectHandler[]
  /** The app's own commands. */
  readonly commands?: readonly CommandDefinition[]
  readonly links?: LinkOptions
  /** Is told when a `start`, guard, handler or listener throws. The default is `console.error`. */
  readonly onError?: (event: FailureEvent) => void
  /** Is told of each rejected command. The default is `console.warn`, for all but double taps and stale commands. */
  readonly onRejected?: (event: CommandEvent) => void
}
