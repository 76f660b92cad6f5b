/** A file that passes one of these is refused. docs/recording-format.md states them. */
export const RECORDING_LIMITS = {
  bytes: 256 * 2 ** 20,
  steps: 1_000_000,
  /** Levels of JSON. The deepest tree that a navigator allows takes 400, and its params 200 more. */
  nesting: 1_000,
} as const

/** What a whole recording keeps, in characters. What is past one of these is marked at its step. */
export const RECORDER_LIMITS = {
  body: 2 * 2 ** 20,
  file: 8 * 2 ** 20,
  answers: 32 * 2 ** 20,
  storage: 8 * 2 ** 20,
  steps: 10_000,
} as const

/** What is past one of these is left out of a picture, which says so. Sizes are in characters. */
export const PICTURE_LIMITS = {
  elements: 50_000,
  /** One image or font. */
  file: 2 ** 20,
  /** All pictures of a recording. */
  all: 32 * 2 ** 20,
  /** One picture that is read from a file, with each part counted as often as it is used. */
  unfolded: 128 * 2 ** 20,
  depth: 1_000,
} as const

/** The text of an assertion, in characters. */
export const LONGEST_ASSERTION = 2_000

export const TOO_LARGE = `it is larger than the limit of ${RECORDING_LIMITS.bytes / 2 ** 20} MiB.`
export const TOO_MANY_STEPS = `it has more steps than the limit of ${RECORDING_LIMITS.steps.toLocaleString('en')}.`
