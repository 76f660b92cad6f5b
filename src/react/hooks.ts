import { useContext, useEffect, useLayoutEffect } from 'react'
import type { Coordinator } from '../core/coordinator.ts'
import type { GuardContext, LeaveGuard } from '../core/declarations/guard.ts'
import type { Navigator } from '../core/navigator.ts'
import type { AnyRoute, CoordinatorOf, ModelOf, ParamsOf } from '../core/routes/route.ts'
import { layersOf, type NavigationState, type Params } from '../core/tree/tree.ts'
import { CollapsedContext, NodeIdContext, useNodeValue, usePresenter, useStoreValue } from './contexts.ts'
import { useEffectEvent } from './react-version.ts'
import type { Presenter } from './transitions/presenter.ts'
import { WHOLE_TREE } from './rendering/tree-store.ts'

/** The navigator of the nearest `NavigationView`. */
export function useNavigator(): Navigator {
  return usePresenter().navigator
}

/**
 * Returns this screen's coordinator. With `route`, returns the nearest coordinator of that route at or above this
 * screen, with the route's types.
 */
export function useCoordinator(): Coordinator
export function useCoordinator<R extends AnyRoute>(route: R): CoordinatorOf<R>
export function useCoordinator(route?: AnyRoute): Coordinator {
  const self = usePresenter().engine.coordinators.get(useContext(NodeIdContext))
  const found = route ? self?.ancestor(route) : self
  if (found) return found as Coordinator
  throw new Error(self ? `There is no "${route!.name}" at or above ${self.path}.` : 'This screen has finished.')
}

/** The params of this screen, or of the nearest `route` at or above it. Renders again after `setParams`. */
export function useParams(): Params
export function useParams<R extends AnyRoute>(route: R): ParamsOf<R>
export function useParams(route?: AnyRoute): unknown {
  return useNodeValue(useCoordinator(route!).id, (self) => self.params)
}

/** The model of this screen, or of the nearest `route` at or above it. */
export function useModel(): unknown
export function useModel<R extends AnyRoute>(route: R): ModelOf<R>
export function useModel(route?: AnyRoute): unknown {
  return useCoordinator(route!).model
}

/** Whether this screen is on screen, with no modal over it. */
export function useIsShown(): boolean {
  const { engine } = usePresenter()
  const id = useContext(NodeIdContext)
  // The core counts every column of a split as shown. Only the view knows that a narrow split shows just one column.
  const isCollapsed = useContext(CollapsedContext)
  return !!useNodeValue(
    id,
    (self) => self.isShown && (!isCollapsed || layersOf(engine.state.root).includes(self.node)),
    isCollapsed ? WHOLE_TREE : id,
  )
}

/**
 * Runs `select` once for each state. React reads a store often, and would loop forever if each read returned a new
 * array.
 */
function readerOf<Value>({ store, engine }: Presenter, select: (state: NavigationState) => Value): () => Value {
  let last: [version: number, value: Value] | undefined
  return () => {
    if (last?.[0] !== store.version()) last = [store.version(), select(engine.state)]
    return last[1]
  }
}

/** Returns a value selected from the navigation state. Renders again when `select` returns a different value. */
export function useNavigationState<Value>(select: (state: NavigationState) => Value): Value {
  const presenter = usePresenter()
  return useStoreValue(presenter, WHOLE_TREE, readerOf(presenter, select))
}

/**
 * While `enabled`, asks `guard` before any command that would finish this screen. The `guard` from the latest render is
 * used.
 */
export function useLeaveGuard(guard: LeaveGuard, enabled = true): void {
  const self = useCoordinator()
  const ask = useEffectEvent(guard)
  useEffect(() => (enabled ? self.guardLeave((context: GuardContext) => ask(context)) : undefined), [self, enabled])
}

/** If `enabled` is false, turns off the swipe-back gesture while this screen is on top. */
export function useSwipeBack(enabled: boolean): void {
  const { nodes } = usePresenter()
  const id = useContext(NodeIdContext)
  useEffect(() => {
    const element = enabled ? undefined : nodes.get(id)?.element
    element?.setAttribute('data-swipe', 'off')
    return () => element?.removeAttribute('data-swipe')
  }, [nodes, id, enabled])
}

/**
 * Scrolls this screen to the top when its tab is selected again. If the screen is already at the top, the tab pops as
 * usual.
 */
export function useScrollToTop(): void {
  const { nodes } = usePresenter()
  const self = useCoordinator()
  useLayoutEffect(
    () =>
      self.onReselect(() => {
        const element = nodes.get(self.id)?.element
        if (!element?.scrollTop) return false
        element.scrollTo({ top: 0, behavior: matchMedia('(prefers-reduced-motion)').matches ? 'instant' : 'smooth' })
        return true
      }),
    [nodes, self],
  )
}
