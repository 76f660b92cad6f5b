import { decode, encode, type Json } from '../../core/values/codec.ts'
import { reject } from '../../core/commands/rejection.ts'
import { isPlainObject, MAX_VALUE_DEPTH, sameValue } from '../../core/values/values.ts'
import { ROOT, toRouteName, type Outline } from '../shared/node-tree.ts'

export type Params = Readonly<Record<string, unknown>>

export interface Route {
  key: string
  name: string
  params?: Params | undefined
  state?: NavigationState | undefined
}

/** One navigator's state. Until the navigator is mounted, the state is `stale` and may contain only `routes`. */
export interface NavigationState {
  key?: string
  type?: string
  stale?: boolean
  index?: number
  routeNames?: string[]
  routes: Route[]
  /** The keys of the tabs that Back returns to, and an entry for an open drawer. */
  history?: { type?: string; key?: string }[]
}

/** The params through which a screen controls its nested navigator. */
const STEERING_PARAMS = new Set(['screen', 'params', 'state', 'initial', 'path', 'merge', 'pop'])

const mountedState = ({ state }: Route) => (state?.stale === false ? state : undefined)

export const nameOf = (name: string) => (name === ROOT ? `${name}.route` : toRouteName(name) || 'index')

export const kindOf = ({ type }: NavigationState) => (type === 'tab' || type === 'drawer' ? 'tabs' : 'stack')

/** Returns the routes without the preloaded ones, which in a stack come after `index`. */
function routesOf(state: NavigationState): Route[] {
  return kindOf(state) === 'stack' ? state.routes.slice(0, (state.index ?? Infinity) + 1) : state.routes
}

function ownParams({ params = {}, state }: Route): Params {
  return state ? Object.fromEntries(Object.entries(params).filter(([key]) => !STEERING_PARAMS.has(key))) : params
}

/**
 * Builds the outline. A screen and its nested navigator form one node. A tab counts as started if it is in front, or if
 * `hasStarted` returns true.
 */
export function outlineOf(root: NavigationState | undefined, hasStarted: (key: string) => boolean): Outline {
  function fill(outline: Outline, state: NavigationState | undefined): Outline {
    if (!state) return outline
    const kind = kindOf(state)
    const all = routesOf(state).map((route, index) => {
      if (kind === 'tabs' && index !== state.index && !hasStarted(route.key)) return nameOf(route.name)
      const opened = kind === 'tabs' ? 'tab' : index === 0 ? 'root' : 'push'
      const screen = { key: route.key, route: nameOf(route.name), params: ownParams(route) }
      return fill({ ...screen, kind: 'screen', opened, children: [] }, mountedState(route))
    })
    const children = all.filter((child) => typeof child !== 'string')
    const front = all[state.index ?? 0] as Outline | undefined
    return { ...outline, kind, children, front, tabs: kind === 'tabs' ? all : undefined }
  }
  return fill({ key: ROOT, route: ROOT, kind: 'stack', opened: 'root', params: {}, children: [] }, root)
}

/** Returns every mounted navigator, outermost first, with the route that contains it. */
export function navigatorsIn(
  state: NavigationState | undefined,
  route?: Route,
): { state: NavigationState; route?: Route }[] {
  if (!state) return []
  return [{ state, route }, ...state.routes.flatMap((inner) => navigatorsIn(mountedState(inner), inner))]
}

/** Converts a state to JSON. Keys are random, so they are left out, and the saved history refers to tabs by index. */
export function saveState(state: NavigationState): Json {
  const placeOf = (key: string) => state.routes.findIndex((route) => route.key === key)
  const routes = routesOf(state).map((route) => {
    const params = ownParams(route)
    return {
      name: route.name,
      ...(Object.keys(params).length > 0 && { params: encode(params) }),
      ...(route.state && { state: saveState(route.state) }),
    }
  })
  const history = state.history?.map((entry) => (entry.key ? placeOf(entry.key) : encode(entry)))
  return { index: state.index ?? routes.length - 1, routes, ...(history && { history }) }
}

/**
 * Validates a saved state and reverses `saveState`. A screen keeps its key from `running` if its name, params and
 * position are unchanged.
 */
export function loadState(saved: unknown, running?: NavigationState, depth = 0): NavigationState {
  const { index, routes, history } = isPlainObject(saved) && depth < MAX_VALUE_DEPTH ? saved : ({} as Params)
  const isRoute = (route: unknown): route is Params & { name: string } =>
    isPlainObject(route) && typeof route.name === 'string'
  if (!Array.isArray(routes) || routes.length === 0 || !routes.every(isRoute))
    return reject('bad-command', 'its tree was not saved from React Navigation.')
  const loaded = routes.map(({ name, params: encoded, state }, place): Route => {
    const params = decode(encoded)
    if (params !== undefined && !isPlainObject(params))
      reject('bad-params', `the params of "${name}" must be an object.`)
    const there = running?.routes[place]
    const kept = there?.name === name && sameValue(ownParams(there), params ?? {}) ? there : undefined
    const key = kept?.key ?? `${name}-${Math.random().toString(36).slice(2)}`
    return { key, name, params, ...(state !== undefined && { state: loadState(state, kept?.state, depth + 1) }) }
  })
  const toEntry = (entry: unknown): { type?: string; key?: string } | [] =>
    typeof entry === 'number'
      ? loaded[entry]
        ? { type: 'route', key: loaded[entry].key }
        : []
      : isPlainObject(entry)
        ? entry
        : []
  return {
    index: typeof index === 'number' && loaded[index] ? index : loaded.length - 1,
    routes: loaded,
    ...(Array.isArray(history) && { history: history.flatMap(toEntry) }),
  }
}
