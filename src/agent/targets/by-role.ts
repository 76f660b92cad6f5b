/*
 * Finds elements by role and accessible name. Playwright's role query computes both for every element, which takes
 * several frames on a large page. This query uses the same computations, but first rules out what it cheaply can.
 */
import { getAriaRole } from 'ivya/utils'
import { lineOf, nameOf, textToSearch } from './elements.ts'
import { searchPage, selectAll } from './page-queries.ts'

/** The tags that can have a role with no `role` attribute. For a role that is not listed, every tag is tried. */
const TAGS: Partial<Record<string, string>> = {
  article: 'article',
  button: 'button, input',
  cell: 'td, th',
  checkbox: 'input',
  combobox: 'input, select',
  dialog: 'dialog',
  form: 'form',
  gridcell: 'td, th',
  heading: 'h1, h2, h3, h4, h5, h6',
  link: 'a, area',
  listitem: 'li',
  main: 'main',
  navigation: 'nav',
  radio: 'input',
  row: 'tr',
  table: 'table',
  textbox: 'input, textarea',
}

/** Markup whose name may come from outside the markup, or from a value. */
const NAMED_ELSEWHERE = /aria-(labelledby|owns)|<(slot|input|select|textarea|[a-z\d]+-)/

/** Follows Playwright: an element with `display: contents` and an option have no box, but are not hidden. */
function isHidden(element: Element): boolean {
  const line = lineOf(element)
  if (line.some((one) => one.ariaHidden?.toLowerCase() === 'true')) return true
  const hasBox = (one: Element) => getComputedStyle(one).display !== 'contents' && !one.matches('select *')
  return !line.find(hasBox)?.checkVisibility({ visibilityProperty: true })
}

/** Whether the words can be part of the element's name, as far as its markup tells. */
function mayBeNamed(element: Element, words: readonly string[]): boolean {
  const label = element.hasAttribute('aria-labelledby') ? undefined : element.ariaLabel?.trim()
  const markup = label || element.outerHTML + element.textContent
  if (words.every((word) => markup.includes(word))) return true
  return !label && (NAMED_ELSEWHERE.test(markup) || !!element.shadowRoot || element.matches('button[id], label *'))
}

export interface RoleQuery {
  role: string
  name: string | RegExp | undefined
  /** In lower case. Only elements that contain this text match. */
  text: string | undefined
}

const textsInPage = (selector: string) => searchPage(`text of ${selector}`, () => selectAll(selector).map(textToSearch))

/** Yields the elements that may have the role, and that contain `text`. */
function* candidatesIn(roots: readonly ParentNode[], role: string, text: string | undefined): Generator<Element> {
  const selector = `${TAGS[role] ?? '*'}, [role]`
  for (const root of roots) {
    // The texts of all the elements of a page would take too long to keep up to date.
    const texts = text && root === document && TAGS[role] ? textsInPage(selector) : []
    for (const [index, element] of selectAll(selector, root).entries())
      if (!text || (texts[index] ?? textToSearch(element)).includes(text)) yield element
  }
}

/** Yields the matching elements under `roots` one at a time, so that a caller can stop at the second. */
export function* byRole(roots: readonly ParentNode[], { role, name, text }: RoleQuery): Generator<Element> {
  const hasName = (element: Element) =>
    typeof name === 'string' ? nameOf(element) === name : !name || name.test(nameOf(element))
  const matches = (element: Element) => getAriaRole(element) === role && !isHidden(element) && hasName(element)
  const words = typeof name === 'string' ? (name.match(/[\p{L}\p{N}]+/gu) ?? []) : []
  const unlikely: Element[] = []
  let isFound = false
  for (const element of candidatesIn(roots, role, text)) {
    if (words.length > 0 && !mayBeNamed(element, words)) unlikely.push(element)
    else if (matches(element)) {
      isFound = true
      yield element
    }
  }
  // A name can also come from a style sheet, through `content`.
  if (!isFound) yield* unlikely.filter(matches)
}
