import type { Change } from '../tree/diff.ts'
import type { LifecycleEvent } from '../commands/events.ts'
import { shownNodes, type NavigationNode } from '../tree/tree.ts'
import type { Host } from './host.ts'
import { LiveCoordinator } from './live-coordinator.ts'

/**
 * Returns the coordinator of node `id`. If the node only starts with `change`, returns the coordinator of its nearest
 * ancestor that is already running.
 */
export function nearestRunning(host: Host, change: Change, id: number | undefined): LiveCoordinator | undefined {
  if (id === undefined) return undefined
  return (
    host.coordinators.get(id) ??
    nearestRunning(host, change, change.started.find(({ node }) => node.id === id)?.parentId)
  )
}

export type Lifecycle = ReturnType<typeof createLifecycle>

/** Keeps one coordinator running for each node of the tree, and knows which are shown. */
export function createLifecycle(host: Host) {
  const { coordinators, bus } = host
  let shown: readonly LiveCoordinator[] = []

  /** Finishes the nodes that left the tree, children first. Then starts the nodes that entered it, parents first. */
  function follow({ started, finished, updated }: Change): void {
    let withNewParams: LiveCoordinator[] | undefined
    for (const { node } of updated) {
      const coordinator = coordinators.get(node.id)!
      if (coordinator.params !== node.params) {
        withNewParams ??= []
        withNewParams.push(coordinator)
      }
      coordinator.node = node
    }
    for (const { id } of finished) {
      const coordinator = coordinators.get(id)!
      coordinators.delete(id)
      coordinator.end()
      tell('finished', coordinator)
    }
    // Create all coordinators before starting any, so that a `start` that asks for the active coordinator finds it.
    for (const { node, parentId } of started) {
      coordinators.set(node.id, new LiveCoordinator(host, node, coordinators.get(parentId!)))
    }
    for (const { node } of started) {
      const coordinator = coordinators.get(node.id)!
      tell('started', coordinator)
      coordinator.start()
    }
    if (withNewParams) for (const coordinator of withNewParams) coordinator.call('params', coordinator.params)
  }

  /**
   * Sends `covered` for the coordinators that are no longer in front, and `shown` for those that have come to the
   * front.
   */
  function show(root: NavigationNode | undefined): void {
    const before = shown
    shown = root ? shownNodes(root).map((node) => coordinators.get(node.id)!) : []
    for (let index = before.length - 1; index >= 0; index--) {
      const coordinator = before[index]!
      if (coordinator.isShown && !shown.includes(coordinator)) {
        turn(coordinator, 'covered')
      }
    }
    for (const coordinator of shown) if (!coordinator.isShown) turn(coordinator, 'shown')
  }

  function turn(coordinator: LiveCoordinator, type: 'shown' | 'covered'): void {
    coordinator.isShown = type === 'shown'
    tell(type, coordinator)
    coordinator.call(type)
  }

  function tell(type: LifecycleEvent['type'], { id, route, path }: LiveCoordinator): void {
    bus.hold({ type, id, route, path, commandId: bus.commandId })
  }

  return { follow, show }
}
