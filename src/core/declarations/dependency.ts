/** A typed key for a value that the root or a flow provides to the coordinators below it. */
export interface Dependency<Value> {
  readonly name: string
  /** Pairs the key with a value, for the navigator's `dependencies` or `overrides`. */
  readonly provide: (value: Value) => Provided
}

/** A dependency with its value. */
export type Provided = readonly [key: object, value: unknown]

/** Declares a dependency. The name is for error messages. */
export function dependency<Value>(name: string): Dependency<Value> {
  const key: Dependency<Value> = { name, provide: (value) => [key, value] }
  return key
}
