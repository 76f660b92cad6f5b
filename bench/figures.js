export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Prints a ratio beside its target, which is `{ atLeast }` or `{ atMost }`, and then the figures behind it. */
export function report(work, ratio, { atLeast, atMost }, figures) {
  const holds = atLeast ? ratio >= atLeast : ratio <= atMost
  const target = atLeast ? `at least ${atLeast}` : `at most ${atMost}`
  console.log(`${work}: ${ratio.toFixed(2)}× (target: ${target}${holds ? '' : ', MISSED'}). ${figures}`)
}
