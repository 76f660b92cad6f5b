import { propsOf, providedBy, stateAbove, type Fiber } from '../shared/fibers.ts'
import { ReactViews } from '../shared/react-views.ts'
import type { Action } from './actions.ts'
import type { NavigationState, Route } from './state.ts'

/** The `navigation` object of a screen, of a navigator or of the container. */
export interface Dispatcher {
  dispatch(this: void, action: Action | ((state: NavigationState) => Action)): void
  getState(): NavigationState
}

/** A `beforeRemove` event. If its action is dispatched again, the listeners that have already seen it are skipped. */
export interface Removal {
  defaultPrevented: boolean
  data: { action: Action }
}

interface ScreenNavigation extends Dispatcher {
  addListener(type: 'beforeRemove', listener: (event: Removal) => void): unknown
}

interface Events {
  __unsafe_action__: { action: Action; noop: boolean }
  state: unknown
}

/** The part of a container ref's value that the adapter uses. */
export interface Container extends Dispatcher {
  isReady(): boolean
  getRootState(): NavigationState | undefined
  addListener<Type extends keyof Events>(type: Type, listener: (event: { data: Events[Type] }) => void): () => void
}

/** If the fiber is the wrapper that a navigator puts around a screen, returns that screen's key. */
function keyOf(fiber: Fiber): string | undefined {
  const { route, screen, clearOptions } = propsOf(fiber)
  return screen && clearOptions ? (route as Route | undefined)?.key : undefined
}

export function viewsOf(container: Container): ReactViews {
  const screenIn = (components: Fiber[]) =>
    components.find((fiber) => Object.keys(propsOf(fiber)).sort().join() === 'navigation,route')
  return new ReactViews({ isTop: (fiber) => (providedBy(fiber) as unknown) === container, keyOf, screenIn })
}

export function mountedKeys(views: ReactViews): string[] {
  return views.all((fiber) => keyOf(fiber) !== undefined).map((fiber) => keyOf(fiber)!)
}

/** The `navigation` of a mounted screen. */
export function dispatcherOf(views: ReactViews, key: string | undefined): Dispatcher | undefined {
  const [fiber] = views.around([key])
  return fiber && (propsOf(fiber).navigation as Dispatcher)
}

export function screenNavigations(views: ReactViews): ScreenNavigation[] {
  return views.all((fiber) => keyOf(fiber) !== undefined).map((fiber) => propsOf(fiber).navigation as ScreenNavigation)
}

/**
 * Returns each navigator's own `navigation` object, through which its screens and the container dispatch. Only a
 * navigator's object has `emit`.
 */
export function navigatorDispatchers(views: ReactViews): Dispatcher[] {
  const isOwn = (fiber: Fiber) =>
    ['emit', 'dispatch', 'getId'].every((key) => typeof providedBy(fiber)?.[key] === 'function')
  return views.all(isOwn).map((fiber) => providedBy(fiber) as unknown as Dispatcher)
}

/**
 * Returns the states that linking keeps for the browser's Back and Forward. They hold the params of removed screens.
 */
export function rememberedStates(views: ReactViews): object[] {
  type Memory = { get(index: number): object | undefined }
  const top = views.top()
  const memory = top && stateAbove(top, (state): state is Memory => 'backIndex' in Object(state))
  const states: object[] = []
  for (let entry = memory?.get(0); entry; entry = memory?.get(states.length)) states.push(entry)
  return states
}
