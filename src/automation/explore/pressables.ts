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
  /** Its class and that of its parent, which the rows of a list share. */
  look: string
  /** The way to it from the top of the document. */
  css: string
}

/** Each key of it may add an entry to the history. */
const TYPED = 'abc'

/** Runs in the page. Nothing of the page is handed out, as a handle would keep it alive. */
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

/** Runs in the page. The middle of an element, scrolled into sight, unless something covers it. */
function pointOf(css: string): { x: number; y: number } | undefined {
  const element = document.querySelector(css)
  element?.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' })
  const box = element?.getClientRects()[0]
  const point = box && { x: box.x + box.width / 2, y: box.y + box.height / 2 }
  return point && element.contains(document.elementFromPoint(point.x, point.y)) ? point : undefined
}

/** The same for those that do the same, such as the links of a list, or those of a menu that each screen has. */
export function kindOf({ role, label, path, look }: Pressable): string {
  const { pattern } = inferPattern(path)
  return [role, pattern, look, pattern.includes(':') ? '' : label].join('\n')
}

/** Those that are safe to press unasked. */
export async function pressablesOf(page: Page): Promise<Pressable[]> {
  return (await page.evaluate(listPressables)).filter(({ label, path }) => !riskIn(`${label} ${path}`))
}

/** Clicks it with the real mouse, and types into it if it is a field. False if it is covered. */
export async function press(page: Page, { role, css }: Pressable): Promise<boolean> {
  const point = await page.evaluate(pointOf, css)
  if (!point) return false
  await page.mouse.click(point.x, point.y)
  if (role === 'textbox') await page.keyboard.type(TYPED, { delay: 30 })
  return true
}

/** The step of a whole recording that presses it. */
export function stepFor({ role, label, css }: Pressable): Step {
  const aim = label ? { target: { role, name: label }, fallbacks: [{ css }] } : { target: { css } }
  return {
    ...(role === 'textbox' ? { type: 'type', text: TYPED, keys: [TYPED] } : { type: 'click' }),
    ...aim,
    cause: 'replay',
  }
}
