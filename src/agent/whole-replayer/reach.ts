/* Checks whether an action's target can be used, and if not, why. */
import { getAriaDisabled, getAriaRole, isElementVisible } from 'ivya/utils'
import type { Action, Locator, Point } from '../../recording/whole/actions.ts'
import { describeTarget } from '../../recording/whole/describe-action.ts'
import { controlAround, elementAt, isInside, lineOf, nameOf, squeeze } from '../targets/elements.ts'
import { findAll, withNamesCached } from '../targets/find.ts'

export type Reach =
  | { element: Element; point?: Point | undefined }
  /** For a hidden target, `around` is its nearest visible ancestor. A hover on that ancestor may show the target. */
  | { obstacle: string; isMissing?: true; around?: Element | undefined }

const POINTED = [
  'click',
  'doubleClick',
  'tripleClick',
  'rightClick',
  'middleClick',
  'check',
  'uncheck',
  'hover',
  'drag',
  'wheel',
  'dropFiles',
]
const MAX_LISTED = 8

function describeElement(element: Element): string {
  const name = (nameOf(element) || squeeze(element.textContent)).slice(0, 40)
  return `${getAriaRole(element) ?? `<${element.localName}>`}${name && ` "${name}"`}`
}

function pointsOn(element: Element, position: Point | undefined): Point[] {
  const box = element.getBoundingClientRect()
  const shares = [0.5, 0.15, 0.85, 0.02, 0.98]
  const across = [...element.getClientRects(), box].flatMap(({ left, top, right, bottom }) => {
    const [x, y] = [Math.max(left, 0), Math.max(top, 0)]
    const [width, height] = [Math.min(right, innerWidth) - x, Math.min(bottom, innerHeight) - y]
    return shares.flatMap((down) => shares.map((along) => ({ x: x + width * along, y: y + height * down })))
  })
  return [...(position ? [{ x: box.x + position.x, y: box.y + position.y }] : []), ...across]
}

/** Whether a hit on `hit` counts as a hit on `element`. A label counts, since it often covers a styled checkbox. */
export const standsFor = (hit: Element | undefined, element: Element) =>
  isInside(hit, element) || hit?.closest('label')?.control === element

/** A point at which a click hits the element, and if possible no other control inside it. */
export function pointOn(element: Element, position?: Point): Point | undefined {
  const find = (fits: (hit: Element) => boolean) =>
    pointsOn(element, position).find(({ x, y }) => {
      const hit = elementAt(x, y)
      return hit && standsFor(hit, element) && fits(hit)
    })
  const isItself = (hit: Element) =>
    !!position || !isInside(controlAround(hit), element) || controlAround(hit) === element
  const look = () => find(isItself) ?? find(() => true)
  const inView = look()
  if (inView) return inView
  element.scrollIntoView({ block: 'center', inline: 'nearest', behavior: 'instant' })
  return look()
}

const isMoving = (element: Element) =>
  document.getAnimations().some(({ playState, effect }) => {
    const keyframes = effect as KeyframeEffect
    const isEnding = playState === 'running' && keyframes.getComputedTiming().endTime !== Infinity
    const moves = (frame: object) => Object.keys(frame).some((key) => MOVES.test(key))
    return isEnding && !!keyframes.target && isInside(element, keyframes.target) && keyframes.getKeyframes().some(moves)
  })
const MOVES = /^(transform|translate|scale|left|right|top|bottom|margin|(max)?[hH]eight|(max)?[wW]idth)/

function reachBy(locator: Locator, action: Action): Reach {
  const all = withNamesCached(() => findAll(locator))
  if (action.type === 'waitFor' && (action.atLeast ?? action.atMost) !== undefined) {
    const fits = all.length >= (action.atLeast ?? 0) && all.length <= (action.atMost ?? Infinity)
    return fits ? { element: document.documentElement } : { obstacle: `matches ${all.length} elements` }
  }
  const isPointed = POINTED.includes(action.type)
  const shown = all.filter(
    (one) =>
      one === document.documentElement ||
      isElementVisible(one) ||
      action.type === 'pickFiles' ||
      (!isPointed && one.matches(':focus')),
  )
  const [element] = shown
  if (shown.length > 1 && action.type !== 'waitFor') return { obstacle: `matches ${shown.length} elements` }
  if (!element) {
    const around = all[0] && lineOf(all[0]).find(isElementVisible)
    return all[0] ? { obstacle: 'is hidden', around } : { obstacle: 'is not on the page', isMissing: true }
  }
  if (!/^(hover|scroll|waitFor|press)$/.test(action.type) && getAriaDisabled(element))
    return { obstacle: 'is disabled' }
  if (!isPointed) return { element }
  if (isMoving(element)) return { obstacle: 'does not stop moving' }
  const point = pointOn(element, 'position' in action ? action.position : undefined)
  if (point) return { element, point }
  const { x, y, width, height } = element.getBoundingClientRect()
  const cover = elementAt(x + width / 2, y + height / 2)
  return { obstacle: cover ? `is covered by ${describeElement(controlAround(cover))}` : 'is outside the window' }
}

/**
 * Finds an action's target. A fallback may match the wrong element while the page is still changing, so fallbacks are
 * tried only if `withFallbacks` is true.
 */
export function reach(action: Action, withFallbacks: boolean): Reach {
  // If one locator matches nothing, the element may still be there, so every locator is checked.
  if (action.type === 'waitFor' && action.atMost !== undefined && !action.atLeast) {
    const all = [action.target, ...(action.fallbacks ?? [])].map((one) => reachBy(one, action))
    return all.find((one) => 'obstacle' in one) ?? all[0]!
  }
  const first = reachBy(action.target, action)
  if ('element' in first || !withFallbacks) return first
  return (action.fallbacks ?? []).map((one) => reachBy(one, action)).find((one) => 'element' in one) ?? first
}

/** Says which target cannot be used, and what the page has in its place. */
export function describeMiss(action: Action, { obstacle, isMissing }: Extract<Reach, { obstacle: string }>): string {
  const sentence = `Its target, ${describeTarget(action)}, ${obstacle}.`
  if (!isMissing) return sentence
  const { role } = [action.target, ...(action.fallbacks ?? [])].find((one) => one.role) ?? {}
  const others = withNamesCached(() => {
    const ofRoles = (...roles: string[]) => roles.flatMap((one) => findAll({ role: one })).filter(isElementVisible)
    const alike = role ? ofRoles(role) : []
    const all = alike.length > 0 ? alike : ofRoles('alert', 'heading', 'textbox', 'button', 'link')
    // Dialogs and menus are listed first. What was opened last is at the end of the document, and is most likely what
    // the user is looking at.
    const inDialog = all.filter((one) => one.closest('dialog, [role=dialog], [role=menu], [role=listbox]'))
    return [...new Set([...inDialog, ...all].slice(0, 50).map(describeElement))]
  })
  if (others.length === 0) return `${sentence} The page shows no control at all.`
  return `${sentence} The page has: ${others.slice(0, MAX_LISTED).join(', ')}${others.length > MAX_LISTED ? ', and more' : ''}.`
}
