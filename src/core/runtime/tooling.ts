import type { GuardDecision } from '../declarations/guard.ts'
import type { Job } from './job.ts'

/** Where `navscope/inspect` steps in. Not public: the two are released together. */
export interface Tooling {
  /** A command is being issued, on the issuer's call stack. Returns true to enqueue it later. */
  issuing?(job: Job): boolean
  /** Stands in for a guard, which `ask` runs. */
  guard?(
    job: Job,
    guard: { kind: 'enter' | 'leave'; route: string; key: unknown },
    ask: () => GuardDecision | Promise<GuardDecision>,
  ): GuardDecision | Promise<GuardDecision>
  /** While true, effects are applied without reaching their handlers. */
  mutesEffects?(): boolean
  /** The app has handed an object to a coordinator's `watch`. */
  watch?(id: number, object: object, name: string | undefined): void
  /** A view layer is about to take a node's root element out of the page, with its components still attached. */
  unmounting?(id: number, element: object): void
}

/** What a view layer offers to the tooling. */
export interface ViewLayer {
  /** Ends its transitions, unmounts what has finished and renders once more, so that it holds nothing finished. */
  flush(): Promise<void>
}
