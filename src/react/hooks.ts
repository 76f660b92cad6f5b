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

/** This screen's coordinator. With a route, the nearest of that route from this one up, with its types. */
export function useCoordinator(): Coordinator
export function useCoordinator<R extends AnyRoute>(route: R): CoordinatorOf<R>
export function useCoordinator(route?: AnyRoute): Coordinator {
  const self = usePresenter().engine.coordinators.get(useContext(NodeIdContext))
  const found = route ? self?.ancestor(route) : self
  if (found) return found as Coordinator
  throw new Error(self ? `There is no "${route!.name}" at or above ${self.path}.` : 'This screen has finished.')
}

/** The params of this screen, or of the nearest `route` from it up. Renders again after `setParams`. */
export function useParams(): Params
export function useParams<R extends AnyRoute>(route: R): ParamsOf<R>
export function useParams(route?: AnyRoute): unknown {
  return useNodeValue(useCoordinator(route!).id, (self) => self.params)
}

/** The model of this screen, or of the nearest `route` from it up. */
export function useModel(): unknown
export function useModel<R extends AnyRoute>(route: R): ModelOf<R>
export function useModel(route?: AnyRoute): unknown {
  return useCoordinator(route!).model
}

/** Whether this screen is on screen, with no modal over it. */
export function useIsShown(): boolean {
  const { engine } = usePresenter()
  const id = useContext(NodeIdContext)
  // To the core, every column of a split is shown. Only the view knows that it is narrow.
  const isCollapsed = useContext(CollapsedContext)
  return !!useNodeValue(
    id,
    (self) => self.isShown && (!isCollapsed || layersOf(engine.state.root).includes(self.node)),
    isCollapsed ? WHOLE_TREE : id,
  )
}

/** Runs `select` once for each state. React reads often, and would loop for ever if each read gave a new array. */
function readerOf<Value>({ store, engine }: Presenter, select: (state: NavigationState) => Value): () => Value {
  let last: [version: number, value: Value] | undefined
  return () => {
    if (last?.[0] !== store.version()) last = [store.version(), select(engine.state)]
    return last[1]
  }
}

/** A part of the tree. Renders again when `select` gives another value. */
export function useNavigationState<Value>(select: (state: NavigationState) => Value): Value {
  const presenter = usePresenter()
  return useStoreValue(presenter, WHOLE_TREE, readerOf(presenter, select))
}

/** While `enabled`, asks `guard` before any command that would finish this screen. It sees the latest render. */
export function useLeaveGuard(guard: LeaveGuard, enabled = true): void {
  const self = useCoordinator()
  const ask = useEffectEvent(guard)
  useEffect(() => (enabled ? self.guardLeave((context: GuardContext) => ask(context)) : undefined), [self, enabled])
}

/** With false, turns the swipe back off while this screen is on top. */
export function useSwipeBack(enabled: boolean): void {
  const { nodes } = usePresenter()
  const id = useContext(NodeIdContext)
  useEffect(() => {
    const element = enabled ? undefined : nodes.get(id)?.element
    element?.setAttribute('data-swipe', 'off')
    return () => element?.removeAttribute('data-swipe')
  }, [nodes, id, enabled])
}

/** Makes selecting the current tab again scroll this screen to its top. Once it is there, the tab pops as usual. */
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
