import type { Change } from '../diff.ts'
import type { LifecycleEvent } from '../events.ts'
import { shownNodes, type NavigationNode } from '../tree.ts'
import type { Host } from './host.ts'
import { LiveCoordinator } from './live-coordinator.ts'

/** The coordinator of node `id`, or of its nearest ancestor that has one before `change` is made. */
export function nearestRunning(host: Host, change: Change, id: number | undefined): LiveCoordinator | undefined {
  if (id === undefined) return undefined
  return (
    host.coordinators.get(id) ??
    nearestRunning(host, change, change.started.find(({ node }) => node.id === id)?.parentId)
  )
}

/** Keeps one coordinator running for each node of the tree, and knows which are shown. */
export class Lifecycle {
  readonly #host: Host
  #shown: readonly LiveCoordinator[] = []

  constructor(host: Host) {
    this.#host = host
  }

  /** Finishes what left the tree, children first, and then starts what entered it, parents first. */
  follow({ started, finished, updated }: Change): void {
    const { coordinators } = this.#host
    let withNewParams: LiveCoordinator[] | undefined
    for (const { node } of updated) {
      const coordinator = coordinators.get(node.id)!
      if (coordinator.params !== node.params) (withNewParams ??= []).push(coordinator)
      coordinator.node = node
    }
    for (const { id } of finished) {
      const coordinator = coordinators.get(id)!
      coordinators.delete(id)
      coordinator.end()
      this.#tell('finished', coordinator)
    }
    // All exist before any starts, so that a `start` which asks for the active coordinator finds one.
    for (const { node, parentId } of started) {
      coordinators.set(node.id, new LiveCoordinator(this.#host, node, coordinators.get(parentId!)))
    }
    for (const { node } of started) {
      const coordinator = coordinators.get(node.id)!
      this.#tell('started', coordinator)
      coordinator.start()
    }
    if (withNewParams) for (const coordinator of withNewParams) coordinator.call('params', coordinator.params)
  }

  /** Covers what is no longer in front, and shows what now is. */
  show(root: NavigationNode | undefined): void {
    const before = this.#shown
    this.#shown = root ? shownNodes(root).map((node) => this.#host.coordinators.get(node.id)!) : []
    for (let index = before.length - 1; index >= 0; index--) {
      const coordinator = before[index]!
      if (coordinator.isShown && !this.#shown.includes(coordinator)) {
        this.#turn(coordinator, 'covered')
      }
    }
    for (const coordinator of this.#shown) if (!coordinator.isShown) this.#turn(coordinator, 'shown')
  }

  #turn(coordinator: LiveCoordinator, type: 'shown' | 'covered'): void {
    coordinator.isShown = type === 'shown'
    this.#tell(type, coordinator)
    coordinator.call(type)
  }

  #tell(type: LifecycleEvent['type'], { id, route, path }: LiveCoordinator): void {
    const { bus } = this.#host
    bus.hold({ type, id, route, path, commandId: bus.commandId })
  }
}
