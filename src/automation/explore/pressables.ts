import type { Page } from 'puppeteer-core'
import type { Step } from '../../recording/format.ts'
import { inferPattern } from '../../sources/shared/infer-pattern.ts'
import { riskIn } from '../../sources/shared/risk.ts'

/** A link, a button or a field of the page. */
export interface Pressable {
  role: 'link' | 'button' | 'textbox'
  label: string
  /** A link's path. */
  path: string
  /** The classes of the element and its parent, which are the same for all rows of a list. */
  look: string
  /** A CSS selector for the element, from the root of the document. */
  css: string
}

/** The text that is typed into a field. Each keystroke may add an entry to the history. */
const TYPED = 'abc'

/** Runs in the page. No element is returned, because a handle would keep the element alive. */
function listPressables(): Pressable[] {
  const links = 'a[href]:not([download], [target]:not([target=_self]), [data-method], [data-turbo-method])'
  const buttons = ':is(button, [role=button]):not(:disabled, [aria-disabled=true], form button:not([type=button]))'
  const fields =
    'input:is([type=search], [type=text], :not([type])):not(:disabled, [readonly], form:has([type=password]) *)'
  const cssOf = (element: Element): string =>
    element.parentElement
      ? `${cssOf(element.parentElement)} > ${element.localName}:nth-child(${[...element.parentElement.children].indexOf(element) + 1})`
      : 'html'
  const isShown = (one: Element) => one.checkVisibility() && !one.closest('[inert], [aria-hidden=true]')
  return [...document.querySelectorAll(`${links}, ${buttons}, ${fields}`)].filter(isShown).flatMap((element) => {
    const link = element instanceof HTMLAnchorElement ? element : undefined
    if (link && (link.origin !== location.origin || /\.\w{2,4}$/.test(link.pathname))) return []
    const label = element.ariaLabel || element.textContent?.trim() || element.getAttribute('placeholder') || ''
    return {
      role: link ? 'link' : element.localName === 'input' ? 'textbox' : 'button',
      label: element.closest('tbody') && link ? '' : label.replace(/\s+/g, ' '),
      path: link ? (/^#!?\//.test(link.hash) ? link.hash.replace(/^#!?/, '') : link.pathname) : '',
      look: `${element.parentElement?.classList[0]} ${element.classList[0]}`,
      css: cssOf(element),
    }
  })
}

/** Runs in the page. Scrolls an element into view and returns its centre, unless something covers it. */
function pointOf(css: string): { x: number; y: number } | undefined {
  const element = document.querySelector(css)
  element?.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' })
  const box = element?.getClientRects()[0]
  const point = box && { x: box.x + box.width / 2, y: box.y + box.height / 2 }
  return point && element.contains(document.elementFromPoint(point.x, point.y)) ? point : undefined
}

/**
 * A key that is equal for elements that do the same thing, such as the links of a list, or of a menu on every screen.
 */
export function kindOf({ role, label, path, look }: Pressable): string {
  const { pattern } = inferPattern(path)
  return [role, pattern, look, pattern.includes(':') ? '' : label].join('\n')
}

/** The page's links, buttons and fields that are safe to press without asking the user. */
export async function pressablesOf(page: Page): Promise<Pressable[]> {
  return (await page.evaluate(listPressables)).filter(({ label, path }) => !riskIn(`${label} ${path}`))
}

/** Clicks the element with the real mouse, and types into it if it is a field. Returns false if it is covered. */
export async function press(page: Page, { role, css }: Pressable): Promise<boolean> {
  const point = await page.evaluate(pointOf, css)
  if (!point) return false
  await page.mouse.click(point.x, point.y)
  if (role === 'textbox') await page.keyboard.type(TYPED, { delay: 30 })
  return true
}

/** The step that presses the element in a whole recording. */
export function stepFor({ role, label, css }: Pressable): Step {
  const aim = label ? { target: { role, name: label }, fallbacks: [{ css }] } : { target: { css } }
  return {
    ...(role === 'textbox' ? { type: 'type', text: TYPED, keys: [TYPED] } : { type: 'click' }),
    ...aim,
    cause: 'replay',
  }
}
