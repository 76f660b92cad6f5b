import { createContext, useCallback, useContext, useSyncExternalStore } from 'react'
import type { LiveCoordinator } from '../core/runtime/live-coordinator.ts'
import type { Looks } from './navigation-view-props.ts'
import type { Stage } from './stage.ts'

/*
 * React keeps the props, context values and store snapshots of the render before last. So all that passes through them
 * above a screen is an id or a string, never a coordinator or a node, or a finished screen would look leaked.
 */

export const StageContext = /* @__PURE__ */ createContext<Stage | undefined>(undefined)
export const LooksContext = /* @__PURE__ */ createContext<Looks>(undefined as never)
export const NodeIdContext = /* @__PURE__ */ createContext(0)
/** Whether the nearest split shows one column at a time. */
export const CollapsedContext = /* @__PURE__ */ createContext(false)

export function useStage(): Stage {
  const stage = useContext(StageContext)
  if (!stage) throw new Error('Navscope hooks and components must be used inside a <NavigationView>.')
  return stage
}

/** What `read` gives, read again when node `id` changes, is shown or is covered. */
export function useStoreValue<Value>(stage: Stage, id: number, read: () => Value, readToHydrate = read): Value {
  const subscribe = useCallback((listener: () => void) => stage.store.subscribe(id, listener), [stage, id])
  return useSyncExternalStore(subscribe, read, readToHydrate)
}

/** A part of node `id`, or undefined once it has finished. `topic` is what to listen to, if not that node. */
export function useNodeValue<Value>(
  id: number,
  select: (coordinator: LiveCoordinator) => Value,
  topic = id,
): Value | undefined {
  const stage = useStage()
  return useStoreValue(stage, topic, () => {
    const coordinator = stage.engine.coordinators.get(id)
    return coordinator && select(coordinator)
  })
}
