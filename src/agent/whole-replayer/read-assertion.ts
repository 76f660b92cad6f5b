import { isElementVisible } from 'ivya/utils'
import { LONGEST_ASSERTION } from '../../recording/limits.ts'
import type { Assertion, Shown } from '../../recording/whole/assertion.ts'
import { squeeze } from '../targets/elements.ts'
import { findAll, withNamesCached } from '../targets/find.ts'
import { textShownBy } from '../targets/shown-text.ts'

/** A list that is empty may have no height, and is still there. */
const isShown = (element: Element) => isElementVisible(element) || element.checkVisibility({ visibilityProperty: true })

/** Returns what the page shows at an assertion's target. Returns undefined if the target should be there but is not. */
export function readAssertion({ target, fallbacks = [], ...texts }: Assertion): Shown | undefined {
  const [wrong, right] = [squeeze(texts.wrong), texts.right === undefined ? undefined : squeeze(texts.right)]
  const found = withNamesCached(() => [target, ...fallbacks].map((locator) => findAll(locator).filter(isShown)))
  const [first] = found.filter(({ length }) => length === 1).map(([element]) => textShownBy(element!))
  if (first && first === right && right !== wrong) return { is: 'right', text: first }
  // The target may have moved, with another element in its place. So the wrong text counts if any locator finds it.
  if (found.flat().some((element) => textShownBy(element) === wrong)) return { is: 'wrong', text: wrong }
  if (right === '' && !first && found.every(({ length }) => length < 2)) return { is: 'right', text: '' }
  return first === undefined ? undefined : { is: 'other', text: first.slice(0, 2 * LONGEST_ASSERTION) }
}
