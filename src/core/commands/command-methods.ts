import type { Command, CommandOptions, CommandType, TabChoice } from './command.ts'
import type { Effect } from '../declarations/effect.ts'
import type { Outcome } from './events.ts'
import type { Message } from '../declarations/message.ts'
import { addressOf, type AnyRoute, type Destination, type Target, type TypesOf } from '../routes/route.ts'
import type { ModalKind, Params } from '../tree/tree.ts'

/** How `present` and `ask` open a modal. */
export interface PresentOptions extends CommandOptions {
  /** The default is the route's own `as`, or else `sheet`. */
  readonly as?: ModalKind
  /** Screens already pushed in a presented stack. */
  readonly pushed?: readonly Target[]
  /** Opens it even though the same is on top. */
  readonly repeat?: boolean
  /** Ties a popover or a confirmation to the element whose `data-navscope-anchor` has this name. */
  readonly anchor?: string
}

type PayloadArgument<Payload> = undefined extends Payload ? [payload?: Payload] : [payload: Payload]

const tabOf = (tab: AnyRoute | Destination | number): TabChoice =>
  typeof tab === 'number' ? { index: tab } : addressOf(tab)

/** Written out, since spreading the address into it takes several times as long. */
export function commandTo(type: CommandType, target: Target | AnyRoute, options?: object): Command {
  const { route, params } = addressOf(target)
  const command = params === undefined ? { type, route } : { type, route, params }
  return (options ? { ...command, ...options } : command) as Command
}

/** Takes only the fields that it knows: a method that is bound as a click handler is given the event. */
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
 * Each method is sugar for one command. On the navigator they act from the active node; on a coordinator, from its
 * node up to the nearest container that can.
 */
export abstract class CommandMethods<P = Params, Result = unknown> {
  /** Issues a command. One that is issued while another runs is queued behind it. */
  abstract dispatch(command: Command): Outcome

  /** Whether `back` has something to pop or dismiss. */
  abstract canGoBack(): boolean

  /** Whether the nearest stack holds a node of `route`. */
  abstract stackHas(route: AnyRoute): boolean

  /** Pushes on the nearest stack. What is already on top is rejected as a double tap, unless `repeat` is set. */
  push(target: Target, options?: CommandOptions & { readonly repeat?: boolean }): Outcome {
    return this.dispatch(commandTo('push', target, options))
  }

  /** Pops one screen, or `count`. It never closes a modal. */
  pop(count?: number, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(count === undefined ? { type: 'pop' } : { type: 'pop', count }, options))
  }

  /** Pops to the last (or first) node of a route or destination, and can hand it a value. */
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

  /** Replaces the root of the nearest stack, keeping what is pushed on it. */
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

  /** Presents a route that declares `as`, and pushes any other. */
  abstract open(target: Target, options?: PresentOptions): Outcome

  /** Opens a route and resolves with what it gives to `finish`, or with undefined if it ends any other way. */
  abstract ask<Answer>(target: Target<Answer>, options?: PresentOptions): Promise<Answer | undefined>

  /** Closes this node, with a result for whoever asked. The first screen of a flow closes the flow. */
  finish(result?: Result, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(result === undefined ? { type: 'finish' } : { type: 'finish', result }, options))
  }

  /** Dismisses the modal that this node is in, or else the one it presents. With `top`, the topmost of all. */
  dismiss(options?: CommandOptions & { readonly top?: boolean }): Outcome {
    return this.dispatch(shownAs(options?.top ? { type: 'dismiss', top: true } : { type: 'dismiss' }, options))
  }

  /** Dismisses every modal over a route that is on screen, and can hand it a value. */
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

  /** Pops, dismisses or closes a split's column, whichever fits. */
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

  /** Replaces the tabs. Those with the same route and params keep running. */
  setTabs(tabs: readonly Target[]): Outcome {
    return this.dispatch({ type: 'setTabs', tabs: tabs.map(addressOf) })
  }

  /** Swaps the subtree of the nearest switcher that lists the route, or else of the nearest. */
  switchTo(target: Target, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs(commandTo('switchTo', target), options))
  }

  /** Takes a container back to how it starts: the ancestor given, else the nearest switcher, else the root. */
  restart(container?: AnyRoute): Outcome {
    return this.dispatch({ type: 'restart', ...(container && addressOf(container)) })
  }

  /** Shows a route in the nearest split: in the middle column if it is declared for that, else as the detail. */
  showDetail(target: Target, options?: CommandOptions & { readonly column?: 'content' | 'detail' }): Outcome {
    return this.dispatch(commandTo('showDetail', target, options))
  }

  /** Shows or hides the sidebar of the nearest split. It keeps running either way. */
  setSidebarShown(shown: boolean, options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'setSidebarShown', shown }, options))
  }

  /** Merges params into this node's, keeping its model. `undefined` removes one. */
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

  /** Applies commands as one change, all or none. Nothing in between is started. */
  batch(commands: readonly Command[], options?: CommandOptions): Outcome {
    return this.dispatch(shownAs({ type: 'batch', commands }, options))
  }

  /** Sends a message to the nearest ancestor that handles it. */
  send<Payload>(message: Message<Payload>, ...[payload]: NoInfer<PayloadArgument<Payload>>): Outcome {
    return this.dispatch({ type: 'send', name: message.name, ...(payload !== undefined && { payload }) })
  }

  /** Asks the host to run an effect. */
  effect<Payload>(effect: Effect<Payload>, ...[payload]: NoInfer<PayloadArgument<Payload>>): Outcome {
    return this.dispatch({ type: 'effect', name: effect.name, ...(payload !== undefined && { payload }) })
  }
}
