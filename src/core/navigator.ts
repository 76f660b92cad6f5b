import type { CheckedDefinition } from './declarations/app-command.ts'
import type { CommandMethods } from './commands/command-methods.ts'
import type { Coordinator } from './coordinator.ts'
import type { NavigationEvent, Outcome, Unsubscribe } from './commands/events.ts'
import type { NavigatorOptions } from './options.ts'
import { orThrow } from './commands/rejection.ts'
import { urlOfAddress, urlOfChain } from './routes/links.ts'
import type { Target } from './routes/destination.ts'
import { addressOf, type AnyRoute, type CoordinatorOf } from './routes/route.ts'
import { createRouteTable } from './routes/route-table.ts'
import { Engine } from './runtime/engine.ts'
import { Issuer } from './runtime/issuer.ts'
import { saveTree } from './tree/save.ts'
import type { SavedTree } from './tree/saved-tree.ts'
import { activeChain, layersOf, pathOf, type Chain, type NavigationState } from './tree/tree.ts'

/** One running tree of coordinators. */
export interface Navigator extends CommandMethods {
  /** The tree. It is a new object only after a command that changed it. */
  readonly state: NavigationState
  /** Route names from the root to what the user sees on top: `app/main/shop/catalog`. */
  activePath(): string
  /** The URL of the active path. A node whose route has no `path` uses the URL of the node that it covers. */
  url(): string
  /** The URL of a destination, or undefined if its route has no `path`. Throws on an unknown route or wrong params. */
  urlOf(target: Target): string | undefined
  /** The running coordinator with that id. */
  coordinator(id: number): Coordinator | undefined
  /** Returns a running coordinator of `route`: the frontmost on screen, or the newest if none is on screen. */
  find<R extends AnyRoute>(route: R): CoordinatorOf<R> | undefined
  /**
   * Listens to events. Events are delivered only after a change is complete, when its coordinators have been started
   * and finished.
   */
  subscribe(listener: (event: NavigationEvent) => unknown): Unsubscribe
  /** The tree as plain JSON. */
  save(): SavedTree
  /**
   * Restores a saved tree, and asks the guards as for any command. Nodes that this build of the app cannot create are
   * left out, and the outcome's `reason` names them.
   */
  restore(tree: SavedTree): Outcome
  /** Finishes every coordinator. Later commands are rejected. */
  dispose(): void
}

class LiveNavigator extends Issuer<undefined> implements Navigator {
  declare readonly host: Engine

  constructor(engine: Engine) {
    super()
    this.host = engine
  }

  get state(): NavigationState {
    return this.host.state
  }

  protected origin(): undefined {}

  chain(): Chain {
    return activeChain(this.state.root)
  }

  activePath(): string {
    return pathOf(this.chain())
  }

  url(): string {
    return urlOfChain(this.host.table, this.chain()) || '/'
  }

  urlOf(target: Target): string | undefined {
    const address = addressOf(target)
    return orThrow(`link to "${address.route}"`, () => urlOfAddress(this.host.table, address))
  }

  coordinator(id: number): Coordinator | undefined {
    return this.host.coordinators.get(id)
  }

  find<R extends AnyRoute>({ name }: R): CoordinatorOf<R> | undefined {
    const isIt = ({ route }: { route: string }) => route === name
    const found = layersOf(this.state.root).findLast(isIt) ?? [...this.host.coordinators.values()].findLast(isIt)
    return found && (this.coordinator(found.id) as CoordinatorOf<R> | undefined)
  }

  subscribe(listener: (event: NavigationEvent) => unknown): Unsubscribe {
    return this.host.bus.subscribe(listener)
  }

  save(): SavedTree {
    return saveTree(this.host.table, this.state.root)
  }

  restore(tree: SavedTree): Outcome {
    return this.dispatch({ type: 'restore', tree })
  }

  dispose(): void {
    this.host.dispose()
  }
}

/** Starts the tree under `root`. If the routes are wrongly declared, throws an error that names the mistake. */
export function createNavigator(root: Target, options: NavigatorOptions = {}): Navigator {
  return orThrow('create the navigator', () => {
    const commands = options.commands as readonly CheckedDefinition[] | undefined
    commands?.[0]?.['~checkNames']?.(commands)
    return new LiveNavigator(new Engine(createRouteTable(root), options))
  })
}

/** Returns the navigator's internal engine, for the package's other entry points. */
export function engineOf(navigator: Navigator): Engine {
  return (navigator as LiveNavigator).host
}
