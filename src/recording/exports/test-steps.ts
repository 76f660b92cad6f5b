/* Decides which steps an exported test can perform with a plain Playwright call, and where the test must wait. */
import { type Recording, type Step } from '../format.ts'
import { isRedacted } from '../secrets/placeholders.ts'
import { isAction } from '../whole/actions.ts'
import { isPlainTyping, parseKey } from '../whole/keys.ts'
import { arrivalTimes } from '../whole/parts.ts'

/**
 * The shortest pause that a test repeats, in milliseconds. Playwright's auto-waiting covers what an app does in a
 * shorter pause.
 */
const LEAST_PAUSE = 500

/** The keys that Playwright can press, by name or by code. */
const AMERICAN_KEY =
  /^([ -~]|Space|Enter|Tab|Escape|Backspace|Delete|Insert|Home|End|Page(Up|Down)|Arrow\w+|F\d|F1[012]|Shift|Control|Alt|Meta|Key[A-Z]|Digit\d)$/

/** Whether Navscope must perform the step, because no Playwright call does exactly what the tester did. */
export function needsNavscope(step: Step): boolean {
  if (!isAction(step)) return false
  if (step.selection || step.frames || step.popup || step.hold) return true
  // A check that a text is absent would also pass on a page that is still loading, and a redacted text needs a special
  // comparison.
  if (step.type === 'assert') return !step.right || !!step.isField || isRedacted(step.wrong + step.right)
  if (step.type === 'press') return !!step.staysDown || !!step.repeats || !AMERICAN_KEY.test(parseKey(step.key).key)
  // Playwright inserts characters other than printable ASCII and newline without a key event.
  if (step.type === 'type')
    return !(step.keys ?? []).every((key) =>
      typeof key === 'string' ? /^[ -~\n]*$/.test(key) : isPlainTyping(key) && !('compose' in key),
    )
  return /^(edit|release|tripleClick|drag|wheel|paste|\w+Files)$/.test(step.type)
}

/**
 * Returns, for the page load and then for each step, the time until which the test must wait afterwards. An entry is
 * undefined if no wait is needed.
 */
export function waitsOf({ steps, answers = [] }: Recording): (number | undefined)[] {
  const arrivals = answers.flatMap(arrivalTimes).sort((a, b) => a - b)
  let passed = 0
  return steps.map(({ time: next }, at) => {
    const [from, before] = [at === 0 ? 0 : steps[at - 1]!.time, passed]
    if (from === undefined || next === undefined) return undefined
    while (passed < arrivals.length && arrivals[passed]! <= next) passed++
    return next - from >= LEAST_PAUSE || passed > before ? next : undefined
  })
}
