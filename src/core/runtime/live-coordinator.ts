import type { Command } from '../commands/command.ts'
import type { Coordinator } from '../coordinator.ts'
import type { Dependency } from '../declarations/dependency.ts'
import type { NavigationEvent, Unsubscribe } from '../commands/events.ts'
import type { LeaveGuard } from '../declarations/guard.ts'
import type { Message } from '../declarations/message.ts'
import type { NavigatorOptions } from '../options.ts'
import type { AnyRoute, CoordinatorOf } from '../routes/route.ts'
import type { Schema } from '../declarations/schema.ts'
import type { Chain, NavigationNode, Opened, Params } from '../tree/tree.ts'
import { abortReason, unlessAborted } from './abort-reason.ts'
import type { Bus } from './bus.ts'
import { Issuer, type IssuerHost } from './issuer.ts'

/** What a coordinator needs of the engine. */
export interface CoordinatorHost extends IssuerHost<LiveCoordinator> {
  readonly options: NavigatorOptions
  readonly bus: Bus
  /** The coordinators that are running, by id. */
  readonly coordinators: Map<number, LiveCoordinator>
  readonly tooling: { watch?(id: number, object: object, name: string | undefined): void } | undefined
  readonly history: { guardsChanged(coordinator: LiveCoordinator): void } | undefined
}

type Handler = ((argument: never) => unknown) & { readonly schema?: Schema }

/**
 * The `finished` hook is internal. It ends a node's pending `ask` calls and subscriptions, and resumes a blocked
 * command.
 */
type Hook = 'receive' | 'shown' | 'covered' | 'params' | 'reselect' | 'leave' | 'finished' | `message ${string}`

const NO_HANDLERS: readonly Handler[] = []

/**
 * Returns the value of `dependency`. Looks in the navigator's `overrides`, then in `coordinator` and its ancestors, and
 * then in the navigator's `dependencies`.
 */
export function dependencyAt<Value>(
  host: CoordinatorHost,
  coordinator: LiveCoordinator | undefined,
  dependency: Dependency<Value>,
): Value {
  const isIt = ([key]: readonly [object, unknown]) => key === dependency
  let found = host.options.overrides?.findLast(isIt)
  for (let at = coordinator; at && !found; at = at.parent) found = at.provided?.findLast(isIt)
  found ??= host.options.dependencies?.findLast(isIt)
  if (found) return found[1] as Value
  const where = coordinator ? ` to ${coordinator.isFinished ? 'the finished ' : ''}${coordinator.path}` : ''
  throw new Error(
    `Nothing provides "${dependency.name}"${where}. List it in \`dependencies\`, or provide it in a parent's start.`,
  )
}

export class LiveCoordinator extends Issuer<LiveCoordinator> implements Coordinator {
  declare readonly host: CoordinatorHost
  declare readonly id: number
  declare readonly route: string
  declare readonly path: string
  declare node: NavigationNode
  declare parent: LiveCoordinator | undefined
  model: unknown
  failure: { readonly error: unknown } | undefined
  isShown = false
  isFinished = false
  /** The result that was passed to `finish`, kept until the caller of `ask` has received it. */
  result: unknown
  provided: (readonly [object, unknown])[] | undefined
  /** The objects that were passed to `watch` before any tooling was attached. */
  watched: [WeakRef<object>, name: string | undefined][] | undefined
  /** The blocked command that waits for this node to finish. */
  resume: { readonly command: Command; cancel(): void } | undefined
  // Most nodes use neither of these two fields, so they are created on demand.
  #controller: AbortController | undefined
  #hooks: Map<Hook, readonly Handler[]> | undefined

  constructor(host: CoordinatorHost, node: NavigationNode, parent: LiveCoordinator | undefined) {
    super()
    this.host = host
    this.id = node.id
    this.route = node.route
    this.path = parent ? `${parent.path}/${node.route}` : node.route
    this.node = node
    this.parent = parent
  }

  get params(): Params {
    return this.node.params
  }

  get opened(): Opened {
    return this.node.opened
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController()
    if (this.isFinished) this.#controller.abort(abortReason())
    return this.#controller.signal
  }

  get previous(): Coordinator | undefined {
    if (this.opened === 'modal') return this.parent
    if (this.opened !== 'push' || !this.parent) return undefined
    const { children } = this.parent.node
    return this.host.coordinators.get(children[children.lastIndexOf(this.node) - 1]?.id ?? 0)
  }

  protected origin(): this {
    return this
  }

  chain(): Chain {
    return this.parent ? [...this.parent.chain(), this.node] : [this.node]
  }

  ancestor<R extends AnyRoute>(route: R): CoordinatorOf<R> | undefined {
    return this.route === route.name ? (this as Coordinator as CoordinatorOf<R>) : this.parent?.ancestor(route)
  }

  provide<Value>(dependency: Dependency<Value>, value: Value): void {
    this.provided ??= []
    this.provided.push([dependency, value])
  }

  get<Value>(dependency: Dependency<Value>): Value {
    return dependencyAt(this.host, this, dependency)
  }

  on<Payload>({ name, schema }: Message<Payload>, handler: (payload: Payload) => unknown): Unsubscribe {
    return this.hook(
      `message ${name}`,
      Object.assign((payload: Payload) => handler(payload), { schema }),
    )
  }

  onReceive(handler: (value: unknown) => unknown): Unsubscribe {
    return this.hook('receive', handler)
  }

  onShown(handler: () => unknown): Unsubscribe {
    return this.hook('shown', handler)
  }

  onCovered(handler: () => unknown): Unsubscribe {
    return this.hook('covered', handler)
  }

  onParams(handler: (params: Params) => unknown): Unsubscribe {
    return this.hook('params', handler)
  }

  onReselect(handler: () => boolean): Unsubscribe {
    return this.hook('reselect', handler)
  }

  guardLeave(guard: LeaveGuard): Unsubscribe {
    const unhook = this.hook('leave', guard)
    this.host.history?.guardsChanged(this)
    return () => {
      unhook()
      this.host.history?.guardsChanged(this)
    }
  }

  subscribe(listener: (event: NavigationEvent) => unknown): Unsubscribe {
    if (this.isFinished) return () => {}
    const unsubscribe = this.host.bus.subscribe(listener)
    const unhook = this.hook('finished', unsubscribe)
    return () => {
      unsubscribe()
      unhook()
    }
  }

  watch<Watched extends object>(object: Watched, name?: string): Watched {
    const { tooling } = this.host
    if (tooling) tooling.watch?.(this.id, object, name)
    else this.watched = [...(this.watched ?? []).filter(([held]) => held.deref()), [new WeakRef(object), name]]
    return object
  }

  hook(name: Hook, handler: Handler): Unsubscribe {
    if (!this.isFinished) {
      this.#hooks ??= new Map()
      this.#hooks.set(name, [...this.handlers(name), handler])
    }
    let isHooked = true
    return () => {
      const index = this.handlers(name).indexOf(handler)
      if (isHooked && index >= 0) this.#hooks!.set(name, this.handlers(name).toSpliced(index, 1))
      isHooked = false
    }
  }

  handlers(name: Hook): readonly Handler[] {
    return this.#hooks?.get(name) ?? NO_HANDLERS
  }

  /** Runs every handler of a hook. Returns true if any handler returned true. */
  call(name: Hook, argument?: unknown): boolean {
    let taken = false
    for (const handler of this.handlers(name)) {
      taken =
        this.host.bus.attempt(`${name} handler of "${this.route}"`, () => handler(argument as never)) === true || taken
    }
    return taken
  }

  start(): void {
    const { start } = this.host.table.entries.get(this.route)!.options
    try {
      this.model = start?.(this)
      if (this.model instanceof Promise)
        this.host.bus.reportRejected(unlessAborted(this.model), `start of "${this.route}"`)
    } catch (error) {
      this.failure = { error }
      this.host.bus.report(error, `start of "${this.route}"`)
    }
  }

  end(): void {
    this.isFinished = true
    this.isShown = false
    this.#controller?.abort(abortReason())
    if (this.model) this.host.bus.attempt(`disposal of "${this.route}"`, () => dispose(this.model))
    this.call('finished', this.result)
    // Clear the references, so that an app that leaks this coordinator does not also leak its ancestors and handlers.
    this.parent = undefined
    this.#hooks = undefined
    this.result = undefined
    this.provided = undefined
    this.resume = undefined
  }
}

function dispose(model: unknown): unknown {
  const methods = model as Record<PropertyKey, unknown>
  const method = methods[Symbol.dispose] ?? methods[Symbol.asyncDispose] ?? methods.dispose
  return typeof method === 'function' && method.call(model)
}
