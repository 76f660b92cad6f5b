import type { Address, Reselect } from '../commands/command.ts'
import type { Container } from '../containers/container.ts'
import type { Coordinator } from '../coordinator.ts'
import type { EnterGuard } from '../declarations/guard.ts'
import type { InputOf, OutputOf, Schema } from '../declarations/schema.ts'
import type { Kind, ModalKind, Params } from '../tree/tree.ts'
import type { Destination, Target } from './destination.ts'
import type { PathParams } from './path-params.ts'

/** The types that a route's declaration gives to its coordinator. */
export interface RouteTypes {
  input: unknown
  params: unknown
  model: unknown
  result: unknown
  receives: unknown
}

interface RouteFacts<Types extends RouteTypes> {
  readonly name: string
  readonly kind: Kind
  readonly '~options': Declaration
  /** Never set at run time. This field carries the route's types. */
  readonly '~types'?: Types
}

/** Any route, whatever its types. */
export interface AnyRoute extends RouteFacts<RouteTypes> {
  (...params: never): Destination
}

/** A declared route. Calling it gives a destination. */
export interface Route<Types extends RouteTypes> extends RouteFacts<Types> {
  (
    ...params: {} extends Types['input'] ? [params?: Types['input']] : [params: Types['input']]
  ): Destination<Types['result']>
}

export type TypesOf<R extends AnyRoute> = NonNullable<R['~types']>

/** The params that a route's coordinator and view get. */
export type ParamsOf<R extends AnyRoute> = TypesOf<R>['params']

/** What a route's `start` returns. */
export type ModelOf<R extends AnyRoute> = TypesOf<R>['model']

/** The coordinator of a route's nodes. */
export type CoordinatorOf<R extends AnyRoute> = Coordinator<
  ParamsOf<R>,
  ModelOf<R>,
  TypesOf<R>['result'],
  TypesOf<R>['receives']
>

/**
 * A route, a destination, or a function that returns either. The function form refers to a route that is declared
 * later. Its result is untyped, because TypeScript could otherwise not infer routes that refer to each other.
 */
export type RouteRef = AnyRoute | Destination | (() => void)

type Maybe = Schema | undefined

interface RouteOptions<Path extends string, S extends Maybe, Model, R extends Maybe, V extends Maybe> {
  /**
   * The route's URL pattern, from the app's root: `/products/:id`, `/search?q&page`, `/:lang?/about`, `/files/*rest`,
   * or `*` for all unknown URLs.
   */
  readonly path?: Path
  /** The schema of the params. Without a schema, the params are the strings that `path` names. */
  readonly params?: S
  /** The schema of the result that `finish` gives to `ask`. */
  readonly result?: R
  /** The schema of the value that `popTo` and `dismissTo` can pass to this route. */
  readonly receives?: V
  /** Makes `open`, `ask`, `navigate` and links present the route as this kind of modal. */
  readonly as?: ModalKind
  /** The routes that links and `navigate` open inside this route. If this route is a screen, they open on top of it. */
  readonly routes?: readonly RouteRef[]
  /** Params that tools can visit this route with. */
  readonly samples?: readonly NoInfer<InputOf<S, PathParams<Path>>>[]
  readonly enter?: EnterGuard<NoInfer<OutputOf<S, PathParams<Path>>>>
  /** Runs when a node of this route enters the tree. The return value is the node's model. */
  readonly start?: (
    self: NoInfer<Coordinator<OutputOf<S, PathParams<Path>>, unknown, OutputOf<R>, OutputOf<V>>>,
  ) => Model
}

export interface StackOptions {
  /**
   * The first screen. If given as a route and not as a destination, the screen takes its params from the stack's
   * params.
   */
  readonly root: RouteRef
}

export interface TabsOptions {
  readonly tabs: readonly RouteRef[]
  /** What selecting the current tab does, unless an `onReselect` handler returns true. The default is `root`. */
  readonly reselect?: Reselect
  /**
   * Functions to run instead of selecting a tab, by the tab's route name. Each receives the coordinator of the tabs.
   */
  readonly actions?: Readonly<Record<string, (self: Coordinator) => unknown>>
}

export interface SwitcherOptions {
  readonly initial: RouteRef
}

export interface SplitOptions {
  readonly sidebar: RouteRef
  /** The middle column. It starts empty if it needs params that the split does not have. */
  readonly content?: RouteRef
  /** The initial detail column. It starts empty if it needs params that the split does not have. */
  readonly detail?: RouteRef
}

/** The options of any route, with their types erased. */
export type Declaration = Omit<RouteOptions<string, Schema, unknown, Schema, Schema>, 'enter' | 'start'> &
  Partial<StackOptions & TabsOptions & SwitcherOptions & SplitOptions> & {
    readonly enter?: EnterGuard
    readonly start?: (self: Coordinator) => unknown
  }

export type Declare<Own> = <
  const Path extends string = '',
  S extends Maybe = undefined,
  Model = undefined,
  R extends Maybe = undefined,
  V extends Maybe = undefined,
>(
  name: string,
  ...options: {} extends Own
    ? [options?: RouteOptions<Path, S, Model, R, V>]
    : [options: RouteOptions<Path, S, Model, R, V> & Own]
) => NoInfer<
  Route<{
    input: InputOf<S, PathParams<Path>>
    params: OutputOf<S, PathParams<Path>>
    model: Model
    result: OutputOf<R>
    receives: OutputOf<V>
  }>
>

/**
 * A base class whose constructor returns its argument. JavaScript then adds the fields of a subclass to that argument.
 */
const Argument = function (object: object) {
  return object
} as unknown as new (object: object) => object

/**
 * Records on a destination which route made it, so that a container can be declared with `product({ id: '1' })`. A
 * private field keeps the destination plain data, and takes a tenth of the time of a non-enumerable property.
 */
class RouteMark extends Argument {
  readonly #route: AnyRoute

  constructor(destination: Address, route: AnyRoute) {
    super(destination)
    this.#route = route
  }

  static read(destination: object): AnyRoute | undefined {
    return #route in destination ? destination.#route : undefined
  }
}

export function routeBehind(ref: unknown): AnyRoute | undefined {
  if (typeof ref === 'function') return '~options' in ref ? (ref as AnyRoute) : undefined
  return RouteMark.read(Object(ref) as object)
}

/** A route as `declarer` makes it. The public types leave out what only the reducer reads. */
export interface DeclaredRoute extends AnyRoute {
  readonly '~container': Container | undefined
}

export function declarer<Own>(kind: Kind, container?: Container): Declare<Own> {
  return ((name: string, options: Declaration = {}) => {
    const route = (params?: Params) =>
      new RouteMark(params === undefined ? { route: name } : { route: name, params }, route as unknown as AnyRoute)
    return Object.assign(Object.defineProperty(route, 'name', { value: name }), {
      kind,
      '~options': options,
      '~container': container,
    })
  }) as unknown as Declare<Own>
}

/** Declares a screen. */
export const screen = /* @__PURE__ */ declarer<{}>('screen')

/**
 * Returns the `route` and `params` fields of a command for `target`. An invalid target is rejected later, when the
 * command is checked.
 */
export function addressOf(target: Target | AnyRoute): Address {
  if (typeof target === 'function') return routeBehind(target) ? { route: target.name } : addressOf(target())
  if (typeof target !== 'object' || target === null) return { route: target }
  return target.params === undefined ? { route: target.route } : { route: target.route, params: target.params }
}
