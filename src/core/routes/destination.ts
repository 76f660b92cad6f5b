import type { Address } from '../commands/command.ts'

/** A route with its params. `Result` is the type that `ask` resolves with. */
export interface Destination<Result = unknown> extends Address {
  /** Never set at run time. This field carries the result's type to `ask`. */
  readonly '~result'?: Result
}

/** A destination, or a route that needs no params. */
export type Target<Result = unknown> = Destination<Result> | (() => Destination<Result>)
