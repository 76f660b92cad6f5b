import type { GuardDecision } from '../declarations/guard.ts'
import type { Job } from './job.ts'

/** The hooks that `navscope/inspect` installs in the engine. Not a public API, since the two are released together. */
export interface Tooling {
  /**
   * Called when a command is issued, on the issuer's call stack. If it returns true, the engine does not enqueue the
   * job, and the tooling does so later.
   */
  issuing?(job: Job): boolean
  /** Called instead of a guard. `ask` runs the real guard. */
  guard?(
    job: Job,
    guard: { kind: 'enter' | 'leave'; route: string; key: unknown },
    ask: () => GuardDecision | Promise<GuardDecision>,
  ): GuardDecision | Promise<GuardDecision>
  /** While this returns true, effect commands are applied but their handlers are not called. */
  mutesEffects?(): boolean
  /** Called when the app passes an object to a coordinator's `watch`. */
  watch?(id: number, object: object, name: string | undefined): void
  /**
   * Called just before a view layer removes a node's root element from the page, while its components are still
   * attached.
   */
  unmounting?(id: number, element: object): void
}

/** What a view layer offers to the tooling. */
export interface ViewLayer {
  /**
   * Ends all transitions, unmounts finished nodes and renders again, so that the view layer no longer references any
   * finished node.
   */
  flush(): Promise<void>
}
