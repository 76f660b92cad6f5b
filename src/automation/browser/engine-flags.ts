/**
 * V8's young collector may point the heap sample of a dead string at an equal string that lives on, such as a
 * dictionary's key. The sample then never goes, and plain lookups look like a leak. These flags turn that off.
 */
const EXACT_SAMPLES = '--no-shortcut-strings-with-stack --no-minor-gc-task'
const JS_FLAGS = '--js-flags='

/** Chrome's arguments with those flags. Chrome reads only the last `--js-flags`, so a user's own are joined with them. */
export function withExactSamples(args: readonly string[] = []): string[] {
  const given = args.findLast((arg) => arg.startsWith(JS_FLAGS))?.slice(JS_FLAGS.length) ?? ''
  return [...args.filter((arg) => !arg.startsWith(JS_FLAGS)), `${JS_FLAGS}${EXACT_SAMPLES} ${given}`.trim()]
}
