import type { Command, CommandOptions, CommandType, TabChoice } from './command.ts'
import type { Effect } from '../declarations/effect.ts'
import type { Outcome } from './events.ts'
import type { Message } from '../declarations/message.ts'
import type { Destination, Target } from '../routes/destination.ts'
import { addressOf, type AnyRoute, type TypesOf } from '../routes/route.ts'
import type { ModalKind, Params } from '../tree/tree.ts'

/** How `present` and `ask` open a modal. */
export interface PresentOptions extends CommandOptions {
  /** The default is the route's own `as`, or else `sheet`. */
  readonly as?: ModalKind
  /** Screens to push at once in the presented route, which must be a stack. */
  readonly pushed?: readonly Target[]
  /** Opens the modal even if the top modal has the same route and params. */
  readonly repeat?: boolean
  /** Ties a popover or a confirmation to the element whose `data-navscope-anchor` has this name. */
  readonly anchor?: string
}

type PayloadArgument<Payload> = undefined extends Payload ? [payload?: Payload] : [payload: Payload]

const tabOf = (tab: AnyRoute | Destination | number): TabChoice =>
  typeof tab === 'number' ? { index: tab } : addressOf(tab)

/**
 * Builds a command for `target`. The fields are listed by name, because spreading the address is several times slower.
 */
export function commandTo(type: CommandType, target: Target | AnyRoute, options?: object): Command {
  const { route, params } = addressOf(target)
  const command = params === undefined ? { type, route } : { type, route, params }
  return (options ? { ...command, ...options } : command) as Command
}

/**
 * Adds the display options to a command. Only known fields are copied, because a method that is used as a click handler
 * receives the click event as its options.
 */
function shownAs(command: Command, options: CommandOptions | undefined): Command {
  if (!options) return command
  for (const key of ['transition', 'animated', 'fragment'] as const) {
    if (options[key] !== undefined) command = { ...command, [key]: options[key] }
  }
  return command
}

export function presentCommand(target: Target, { pushed, ...options }: PresentOptions = {}): Command {
  return commandTo('present', target, pushed ? { ...options, pushed: pushed.map(addressOf) } : options)
}

/**
 * Each method is a shorthand for one command. The navigator's methods act from the active node. A coordinator's methods
 * act from the coordinator's node, on the nearest container that can handle the command.
 */
export abstract class CommandMethods<P = Params, Result = unknown> {
  /** Issues a command. If another command is running, the new command is queued behind it. */
  abstract dispatch(command: Command): Outcome

  /** Whether `back` has something to pop or dismiss. */
  abstract canGoBack(): boolean

  /** Whether the nearest stack holds a node of `route`. */
  abstract stackHas(route: AnyRoute): boolean

  /**
   * Pushes a screen on the nearest stack. If the same route and params are already on top, the push is rejected as a
   * double tap, unless `repeat` is set.
   */
  push(target: Target, options?: CommandOptions & { readonly repeat?: boolean }): Outcome {
    return this.dispatch(commandTo('push', target, options))
  }

  /** Pops one screen, or `count`. It never closes a modal. */
  pop(count?: number, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(count === undefined ? { type: 'pop' } : { type: 'pop', count }, options))
  }

  /** Pops to the last (or first) node of a route or destination, and can pass a `value` to that node. */
  popTo<R extends AnyRoute>(
    route: R | Destination,
    options?: CommandOptions & { readonly which?: 'first' | 'last'; readonly value?: NoInfer<TypesOf<R>['receives']> },
  ): Outcome {
    return this.dispatch(commandTo('popTo', route, options))
  }

  /** Pops all but the root of the nearest stack. */
  popToRoot(options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'popToRoot' }, options))
  }

  /** Replaces the top of the nearest stack. */
  replace(target: Target, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(commandTo('replace', target), options))
  }

  /** Replaces the root of the nearest stack, and keeps the screens that are pushed above the root. */
  setRoot(target: Target): Outcome {
    return this.dispatch(commandTo('setRoot', target))
  }

  /** Replaces the whole of the nearest stack. Nodes with the same route and params keep running. */
  setStack(stack: readonly Target[], options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'setStack', stack: stack.map(addressOf) }, options))
  }

  /** Presents any route as a modal, on top of the modals already open. */
  present(target: Target, options?: PresentOptions): Outcome {
    return this.dispatch(presentCommand(target, options))
  }

  /** Presents the route as a modal if it declares `as`, and otherwise pushes it. */
  abstract open(target: Target, options?: PresentOptions): Outcome

  /**
   * Opens a route, and resolves with the result that it passes to `finish`. Resolves with undefined if the route closes
   * in any other way.
   */
  abstract ask<Answer>(target: Target<Answer>, options?: PresentOptions): Promise<Answer | undefined>

  /**
   * Closes this node, and gives `result` to the caller of `ask`. On the first screen of a flow, it closes the whole
   * flow.
   */
  finish(result?: Result, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(result === undefined ? { type: 'finish' } : { type: 'finish', result }, options))
  }

  /**
   * Dismisses the modal that contains this node, or else the modal that this node presents. With `top`, dismisses the
   * topmost modal of the whole tree.
   */
  dismiss(options?: CommandOptions & { readonly top?: boolean }): Outcome {
    return this.dispatch(shownAs(options?.top ? { type: 'dismiss', top: true } : { type: 'dismiss' }, options))
  }

  /** Dismisses every modal over a route that is on screen, and can pass a `value` to that route's node. */
  dismissTo<R extends AnyRoute>(
    route: R,
    options?: CommandOptions & { readonly value?: NoInfer<TypesOf<R>['receives']> },
  ): Outcome {
    return this.dispatch(commandTo('dismiss', route, options))
  }

  /** Dismisses every modal on screen. */
  dismissAll(options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'dismissAll' }, options))
  }

  /** Pops a screen, dismisses a modal or closes a split's column, depending on what is in front. */
  back(options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'back' }, options))
  }

  /** Selects a tab by route, destination or index. */
  selectTab(tab: AnyRoute | Destination | number, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'selectTab', ...tabOf(tab) }, options))
  }

  /** Adds a tab, at the end unless `index` is given. */
  insertTab(target: Target, options?: { readonly index?: number; readonly select?: boolean }): Outcome {
    return this.dispatch(commandTo('insertTab', target, options))
  }

  /** Removes a tab and finishes it. */
  removeTab(tab: AnyRoute | Destination | number): Outcome {
    return this.dispatch({ type: 'removeTab', ...tabOf(tab) })
  }

  /** Replaces the list of tabs. Tabs with the same route and params keep running. */
  setTabs(tabs: readonly Target[]): Outcome {
    return this.dispatch({ type: 'setTabs', tabs: tabs.map(addressOf) })
  }

  /**
   * Replaces the subtree of the nearest switcher that lists the route. If no switcher lists the route, the nearest
   * switcher is used.
   */
  switchTo(target: Target, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(commandTo('switchTo', target), options))
  }

  /**
   * Resets a container to its initial children. The container is the given ancestor, or else the nearest switcher, or
   * else the root.
   */
  restart(container?: AnyRoute): Outcome {
    return this.dispatch({ type: 'restart', ...(container && addressOf(container)) })
  }

  /**
   * Shows a route in the nearest split: in the middle column if the route is declared there, otherwise as the detail.
   */
  showDetail(target: Target, options?: CommandOptions & { readonly column?: 'content' | 'detail' }): Outcome {
    return this.dispatch(commandTo('showDetail', target, options))
  }

  /** Shows or hides the sidebar of the nearest split. A hidden sidebar keeps running. */
  setSidebarShown(shown: boolean, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'setSidebarShown', shown }, options))
  }

  /** Merges `params` into this node's params, and keeps the node's model. A value of `undefined` removes that param. */
  setParams(params: Partial<P>): Outcome {
    return this.dispatch({ type: 'setParams', params: params as Params })
  }

  /** Reaches a route from anywhere: dismisses, switches, selects, pops and pushes as needed. */
  navigate(target: Target, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(commandTo('navigate', target), options))
  }

  /** Navigates to the route that a URL names. */
  openLink(url: string, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'openLink', url }, options))
  }

  /**
   * Applies the commands as one change: either all of them apply, or none does. Nodes that exist only between two of
   * the commands are never started.
   */
  batch(commands: readonly Command[], options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'batch', commands }, options))
  }

  /** Sends a message to the nearest ancestor that handles it. */
  send<Payload>(message: Message<Payload>, ...[payload]: NoInfer<PayloadArgument<Payload>>): Outcome {
    return this.dispatch({ type: 'send', name: message.name, ...(payload !== undefined && { payload }) })
  }

  /** Asks the host to run an effect, with the handler from the navigator's `effects`. */
  effect<Payload>(effect: Effect<Payload>, ...[payload]: NoInfer<PayloadArgument<Payload>>): Outcome {
    return this.dispatch({ type: 'effect', name: effect.name, ...(payload !== undefined && { payload }) })
  }
}
