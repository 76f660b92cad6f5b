import { createContext, useCallback, useContext, useSyncExternalStore } from 'react'
import type { LiveCoordinator } from '../core/runtime/live-coordinator.ts'
import type { Looks } from './navigation-view-props.ts'
import type { Presenter } from './transitions/presenter.ts'

/*
 * React keeps the props, context values and store snapshots of the previous render. So above a screen, these hold only
 * ids and strings, never a coordinator or a node. Otherwise a finished screen would appear to have leaked.
 */

export const PresenterContext = /* @__PURE__ */ createContext<Presenter | undefined>(undefined)
export const LooksContext = /* @__PURE__ */ createContext<Looks>(undefined as never)
export const NodeIdContext = /* @__PURE__ */ createContext(0)
/** Whether the nearest split shows one column at a time. */
export const CollapsedContext = /* @__PURE__ */ createContext(false)

export function usePresenter(): Presenter {
  const presenter = useContext(PresenterContext)
  if (!presenter) throw new Error('Navscope hooks and components must be used inside a <NavigationView>.')
  return presenter
}

/** Returns the result of `read`, and reads again when node `id` changes, is shown or is covered. */
export function useStoreValue<Value>(presenter: Presenter, id: number, read: () => Value, readToHydrate = read): Value {
  const subscribe = useCallback((listener: () => void) => presenter.store.subscribe(id, listener), [presenter, id])
  return useSyncExternalStore(subscribe, read, readToHydrate)
}

/**
 * Returns a value selected from the coordinator of node `id`, or undefined once the node has finished. `topic` is the
 * node id, or `WHOLE_TREE`, whose changes cause a new read.
 */
export function useNodeValue<Value>(
  id: number,
  select: (coordinator: LiveCoordinator) => Value,
  topic = id,
): Value | undefined {
  const presenter = usePresenter()
  return useStoreValue(presenter, topic, () => {
    const coordinator = presenter.engine.coordinators.get(id)
    return coordinator && select(coordinator)
  })
}
