/* Which of a recording's steps an exported test takes by a plain call, and where it must let time pass. */
import { type Recording, type Step } from '../format.ts'
import { isRedacted } from '../secrets/placeholders.ts'
import { isAction } from '../whole/actions.ts'
import { isPlainTyping, parseKey } from '../whole/keys.ts'
import { arrivalTimes } from '../whole/parts.ts'

/** In milliseconds. In a shorter pause the app does nothing that Playwright's own waiting would not wait for. */
const LEAST_PAUSE = 500

/** The keys that Playwright can press, by name or by code. */
const AMERICAN_KEY =
  /^([ -~]|Space|Enter|Tab|Escape|Backspace|Delete|Insert|Home|End|Page(Up|Down)|Arrow\w+|F\d|F1[012]|Shift|Control|Alt|Meta|Key[A-Z]|Digit\d)$/

/** Whether Playwright has no call that does just what the tester did. */
export function needsNavscope(step: Step): boolean {
  if (!isAction(step)) return false
  if (step.selection || step.frames || step.popup || step.hold) return true
  // That a text is not there holds on a page that is still loading too, and a redacted text takes care to compare.
  if (step.type === 'assert') return !step.right || !!step.isField || isRedacted(step.wrong + step.right)
  if (step.type === 'press') return !!step.staysDown || !!step.repeats || !AMERICAN_KEY.test(parseKey(step.key).key)
  // Playwright inserts any other character with no key event.
  if (step.type === 'type')
    return !(step.keys ?? []).every((key) =>
      typeof key === 'string' ? /^[ -~\n]*$/.test(key) : isPlainTyping(key) && !('compose' in key),
    )
  return /^(edit|release|tripleClick|drag|wheel|paste|\w+Files)$/.test(step.type)
}

/** For the load and for each step, the time until which the test must wait after it, if it must. */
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
