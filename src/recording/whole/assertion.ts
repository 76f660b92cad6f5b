/* An assertion is a step in which the tester says what is wrong on the page. */
import * as v from 'valibot'
import type { Step } from '../format.ts'
import { isRedacted, mayBeSame } from '../secrets/placeholders.ts'
import { isAction, type ActionOf } from './actions.ts'
import { plainly } from './describe-action.ts'

export type Assertion = ActionOf<'assert'>

export const isAssertion = (step: Step): step is Step & Assertion => isAction(step) && step.type === 'assert'

/** The text that a replay found at an assertion's target, and which of the assertion's texts it matches. */
export const shownSchema = v.object({ text: v.string(), is: v.picklist(['wrong', 'right', 'other']) })
export type Shown = v.InferOutput<typeof shownSchema>

export interface AssertionOutcome {
  status: 'reproduced' | 'fixed' | 'neither' | 'could-not-judge'
  /** The rest of a sentence that begins with the step, as in "Step 7 …". */
  words: string
}

const quoted = (text: string) => (text ? plainly(text, 'typed') : 'nothing')

/** Two long texts may have the same beginning, so start the quote shortly before their first difference. */
function fromDifference(text: string, other: string): string {
  let same = 0
  while (same < text.length && text[same] === other[same]) same++
  return same > 50 ? `…${text.slice(same - 20)}` : text
}

export function judgeAssertion({ wrong, right }: Assertion, { text, is }: Shown): AssertionOutcome {
  const [saw, shows] = [quoted(fromDifference(wrong, right ?? text)), quoted(fromDifference(text, wrong))]
  const wanted = right === undefined ? undefined : quoted(fromDifference(right, wrong))
  if (is === 'wrong') {
    const remark = right ? `, and should show ${wanted}` : ''
    const seen = right ? saw : quoted(wrong)
    return { status: 'reproduced', words: `reproduced what the tester saw: the page shows ${seen}${remark}.` }
  }
  if (is === 'right') return { status: 'fixed', words: `is fixed: the page shows ${shows} in the place of ${saw}.` }
  if ([wrong, right ?? ''].some((recorded) => isRedacted(recorded) && mayBeSame(recorded, text)))
    return {
      status: 'could-not-judge',
      words: `shows ${shows}, which cannot be compared with a text that was redacted.`,
    }
  if (wanted === undefined)
    return { status: 'fixed', words: `no longer shows ${saw}, but ${shows}. The tester did not say what is right.` }
  return {
    status: 'neither',
    words: `shows ${shows}, which is neither what the tester saw (${saw}) nor what is right (${wanted}).`,
  }
}

/**
 * Returns the steps before an assertion that typed a part of its `right` text, each with the following steps up to a
 * click, a key press or a submit. Shrinking must keep these steps: without them, a list that wrongly stayed empty would
 * also be empty in a fixed app.
 */
export function stepsThatEnterRight(steps: readonly Step[], index: number): Step[] {
  const { wrong, right = '' } = steps[index] as Step & Assertion
  let isEntering = false
  return steps.slice(0, index).filter((step) => {
    const text = isAction(step) && (step.type === 'type' || step.type === 'paste') ? step.text.trim() : ''
    const isNeeded = isEntering || (!!text && right.includes(text) && !wrong.includes(text))
    isEntering = isNeeded && !/^(click|press|submit)$/.test(step.type)
    return isNeeded
  })
}
