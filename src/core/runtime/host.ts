import type { Command } from '../commands/command.ts'
import type { Cause, Outcome } from '../commands/events.ts'
import type { NavigatorOptions } from '../options.ts'
import type { RouteTable } from '../routes/route-table.ts'
import type { Bus } from './bus.ts'
import type { HistoryLayer } from './history-layer.ts'
import type { JobOptions } from './job.ts'
import type { LiveCoordinator } from './live-coordinator.ts'
import type { Tooling } from './tooling.ts'

/** What coordinators and guards need of the engine. */
export interface Host {
  readonly table: RouteTable
  readonly options: NavigatorOptions
  readonly bus: Bus
  /** The coordinators that are running, by id. */
  readonly coordinators: Map<number, LiveCoordinator>
  readonly tooling: Tooling | undefined
  readonly history: HistoryLayer | undefined
  issue(command: Command, from?: LiveCoordinator, cause?: Cause, extra?: JobOptions): Outcome
}
