/** A file that exceeds one of these limits is refused. docs/recording-format.md lists them. */
export const RECORDING_LIMITS = {
  bytes: 256 * 2 ** 20,
  steps: 1_000_000,
  /** Levels of JSON nesting. The deepest tree that a navigator allows needs 400, and its params need 200 more. */
  nesting: 1_000,
} as const

/** Limits on what a whole recording keeps. Sizes are in characters. Anything over a limit is noted at its step. */
export const RECORDER_LIMITS = {
  body: 2 * 2 ** 20,
  file: 8 * 2 ** 20,
  answers: 32 * 2 ** 20,
  storage: 8 * 2 ** 20,
  steps: 10_000,
} as const

/** Content over one of these limits is left out of a picture, and the picture notes that. Sizes are in characters. */
export const PICTURE_LIMITS = {
  elements: 50_000,
  /** One image or font. */
  file: 2 ** 20,
  /** All pictures of a recording. */
  all: 32 * 2 ** 20,
  /** One picture read from a file, with each part counted once for every use. */
  unfolded: 128 * 2 ** 20,
  depth: 1_000,
} as const

/** The maximum length of an assertion's text, in characters. */
export const LONGEST_ASSERTION = 2_000

export const TOO_LARGE = `it is larger than the limit of ${RECORDING_LIMITS.bytes / 2 ** 20} MiB.`
export const TOO_MANY_STEPS = `it has more steps than the limit of ${RECORDING_LIMITS.steps.toLocaleString('en')}.`
