import {
  getByLabelSelector,
  getByPlaceholderSelector,
  getByRoleSelector,
  getByTestIdSelector,
  getByTextSelector,
  Ivya,
} from 'ivya'
import { beginAriaCaches, endAriaCaches, getElementAccessibleName } from 'ivya/utils'
import { isRedacted, patternOf } from '../../recording/secrets/placeholders.ts'
import type { Locator } from '../../recording/whole/actions.ts'

const EXACT = { exact: true }

/** A placeholder for a redacted secret matches any text. */
const wanted = (text: string) => (isRedacted(text) ? patternOf(text) : text)

/** The results of `query` by root and selector, while `withNamesCached` runs. */
let results: Map<Node, Map<string, Element[]>> | undefined

/**
 * Queries with Playwright's own engine, so that an exported test finds what was recorded. The engine also searches open
 * shadow roots.
 */
function query(selector: string, root: Node): Element[] {
  const known = results?.get(root) ?? new Map<string, Element[]>()
  const engine = Ivya.create({ browser: 'chromium', testIdAttribute: 'data-testid' })
  const found = known.get(selector) ?? engine.queryLocatorSelectorAll(selector, root)
  results?.set(root, known.set(selector, found))
  return found
}

export const squeeze = (text: string | null) =>
  (text ?? '')
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
export const nameOf = (element: Element) => squeeze(getElementAccessibleName(element, false))

/** Runs `work`, which must not change the page, with roles, names and queries computed only once. */
export function withNamesCached<Result>(work: () => Result): Result {
  const outer = results
  results ??= new Map()
  beginAriaCaches()
  try {
    return work()
  } finally {
    endAriaCaches()
    results = outer
  }
}

function byXpath(xpath: string): Element[] {
  const found = document.evaluate(xpath, document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE)
  return Array.from({ length: found.snapshotLength }, (_, at) => found.snapshotItem(at)).filter(
    (node) => node instanceof Element,
  )
}

/** Returns only the innermost elements with this name, since a cell has the same name as the button in it. */
function byNameAlone(name: string, root: Node): Element[] {
  const named = query('css=*', root).filter((element) => nameOf(element) === name)
  return named.filter((element) => !named.some((other) => other !== element && element.contains(other)))
}

function findIn(
  root: Node,
  { testId, role, name, label, placeholder, text, partialText, css, xpath }: Locator,
): Element[] {
  if (testId) return query(getByTestIdSelector('data-testid', testId), root)
  if (role) return query(getByRoleSelector(role, { name: name && wanted(name), ...EXACT }), root)
  if (label) return query(getByLabelSelector(wanted(label), EXACT), root)
  if (placeholder) return query(getByPlaceholderSelector(wanted(placeholder), EXACT), root)
  if (text) return query(getByTextSelector(wanted(text), EXACT), root)
  if (partialText) return query(getByTextSelector(wanted(partialText)), root)
  if (css) return query(`css=${css}`, root)
  return xpath ? byXpath(xpath) : byNameAlone(name ?? '', root)
}

/** Returns all elements that a locator matches. A locator that cannot be parsed matches nothing. */
export function findAll(locator: Locator): Element[] {
  const { within, hasText, index } = locator
  try {
    const all = [...new Set((within ? findAll(within) : [document]).flatMap((root) => findIn(root, locator)))]
    const holds = (element: Element) => squeeze(element.textContent).toLowerCase().includes(hasText!.toLowerCase())
    const fitting = hasText === undefined ? all : all.filter(holds)
    return index === undefined ? fitting : fitting.slice(index, index + 1)
  } catch {
    return []
  }
}
