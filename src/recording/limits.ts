/** A file that passes one of these is refused. docs/recording-format.md states them. */
export const RECORDING_LIMITS = {
  bytes: 256 * 2 ** 20,
  steps: 1_000_000,
  /** Levels of JSON. The deepest tree that a navigator allows takes 400, and its params 200 more. */
  nesting: 1_000,
} as const

/** What a whole recording keeps, in characters. What is past one of these is marked at its step. */
export const CAPTURE_LIMITS = {
  body: 2 * 2 ** 20,
  file: 8 * 2 ** 20,
  answers: 32 * 2 ** 20,
  storage: 8 * 2 ** 20,
  steps: 10_000,
} as const

export const TOO_LARGE = `it is larger than the limit of ${RECORDING_LIMITS.bytes / 2 ** 20} MiB.`
export const TOO_MANY_STEPS = `it has more steps than the limit of ${RECORDING_LIMITS.steps.toLocaleString('en')}.`
