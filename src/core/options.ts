import type { CommandDefinition } from './declarations/app-command.ts'
import type { Command } from './commands/command.ts'
import type { Provided } from './declarations/dependency.ts'
import type { EffectHandler } from './declarations/effect.ts'
import type { CommandEvent, FailureEvent } from './commands/events.ts'
import type { Target } from './routes/destination.ts'

/** How URLs are read and written. */
export interface LinkOptions {
  /**
   * The path that the app is served under, for the links that a server renders. It is also the default `base` of
   * `syncHistory`.
   */
  readonly base?: string
  /** Prefixes that may come before the app's own paths in a link, such as `shop://` and `https://shop.example`. */
  readonly prefixes?: readonly string[]
  /**
   * Called with each URL before it is matched. Returns another URL, a destination or a command, or undefined to leave
   * the URL unchanged.
   */
  readonly map?: (url: string) => string | Target | Command | undefined
}

/** The second argument of `createNavigator`. */
export interface NavigatorOptions {
  /** Values that every coordinator can `get`. */
  readonly dependencies?: readonly Provided[]
  /** Values that override all other dependencies, including those that flows provide. For tests. */
  readonly overrides?: readonly Provided[]
  readonly effects?: readonly EffectHandler[]
  /** The app's own commands. */
  readonly commands?: readonly CommandDefinition[]
  readonly links?: LinkOptions
  /** Called when a `start`, guard, handler or listener throws. The default is `console.error`. */
  readonly onError?: (event: FailureEvent) => void
  /** Called for each rejected command. The default calls `console.warn`, except for double taps and stale commands. */
  readonly onRejected?: (event: CommandEvent) => void
}
