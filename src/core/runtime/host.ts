import type { Command } from '../commands/command.ts'
import type { Cause, Outcome } from '../commands/events.ts'
import type { HistoryLayer } from './history-layer.ts'
import type { JobOptions } from './job.ts'
import type { CoordinatorHost, LiveCoordinator } from './live-coordinator.ts'
import type { Tooling } from './tooling.ts'

/** What the code that runs a command needs of the engine. */
export interface Host extends CoordinatorHost {
  readonly tooling: Tooling | undefined
  readonly history: HistoryLayer | undefined
  issue(command: Command, from?: LiveCoordinator, cause?: Cause, extra?: JobOptions): Outcome
}
