/**
 * V8's young-generation collector may move the heap sample of a dead string to an equal string that is alive, such as a
 * dictionary's key. The sample then stays forever, and plain lookups look like a leak. These flags turn that off.
 */
const EXACT_SAMPLES = '--no-shortcut-strings-with-stack --no-minor-gc-task'
const JS_FLAGS = '--js-flags='

/**
 * Adds `EXACT_SAMPLES` to Chrome's arguments. Chrome reads only the last `--js-flags`, so the user's flags are merged
 * in.
 */
export function withExactSamples(args: readonly string[] = []): string[] {
  const given = args.findLast((arg) => arg.startsWith(JS_FLAGS))?.slice(JS_FLAGS.length) ?? ''
  return [...args.filter((arg) => !arg.startsWith(JS_FLAGS)), `${JS_FLAGS}${EXACT_SAMPLES} ${given}`.trim()]
}
