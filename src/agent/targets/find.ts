import { getByLabelSelector, getByPlaceholderSelector, getByTestIdSelector, getByTextSelector, Ivya } from 'ivya'
import { beginAriaCaches, endAriaCaches } from 'ivya/utils'
import { isRedacted, patternOf } from '../../recording/secrets/placeholders.ts'
import type { Locator } from '../../recording/whole/actions.ts'
import { byRole } from './by-role.ts'
import { nameOf, squeeze, textToSearch } from './elements.ts'
import { searchPage } from './page-queries.ts'

const EXACT = { exact: true }

/** A placeholder for a redacted secret matches any text. */
const wanted = (text: string) => (isRedacted(text) ? patternOf(text) : text)

/**
 * What has been worked out while `withNamesCached` runs: each locator's matches, and the results of `withShadowRoots`.
 */
let cache: { matches: Map<string, Element[]>; roots: Map<ParentNode, ParentNode[]> } | undefined

/**
 * Queries with Playwright's own engine, so that an exported test finds what was recorded. The engine also searches open
 * shadow roots.
 */
const query = (selector: string, root: Node): Element[] =>
  Ivya.create({ browser: 'chromium', testIdAttribute: 'data-testid' }).queryLocatorSelectorAll(selector, root)

/** The open shadow roots in `root`, but not those inside another shadow root. */
function shadowRootsIn(root: ParentNode): ShadowRoot[] {
  const roots: ShadowRoot[] = []
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT)
  for (let node: Node | null = root; node; node = walker.nextNode()) {
    const { shadowRoot } = node as Partial<Element>
    if (shadowRoot) roots.push(shadowRoot)
  }
  return roots
}

const shadowRootsInPage = () => shadowRootsIn(document)

/** Returns `root` and the open shadow roots inside it, in the order in which Playwright searches them. */
function withShadowRoots(root: ParentNode): ParentNode[] {
  const known = cache?.roots.get(root)
  if (known) return known
  const inner = root === document ? searchPage('shadow roots', shadowRootsInPage) : shadowRootsIn(root)
  const roots = [root, ...inner.flatMap(withShadowRoots)]
  cache?.roots.set(root, roots)
  return roots
}

/** Runs `work`, which must not change the page, with roles, names and queries computed only once. */
export function withNamesCached<Result>(work: () => Result): Result {
  const outer = cache
  cache ??= { matches: new Map(), roots: new Map() }
  beginAriaCaches()
  try {
    return work()
  } finally {
    endAriaCaches()
    cache = outer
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

/** The browser's own query is much faster than Playwright's, and finds the same if there is no shadow root to enter. */
const byCss = (css: string, root: ParentNode) =>
  root === document && withShadowRoots(root).length === 1 ? [...root.querySelectorAll(css)] : query(`css=${css}`, root)

function withoutRole(root: ParentNode, locator: Locator): Element[] {
  const { testId, name, label, placeholder, text, partialText, css, xpath } = locator
  if (testId) return query(getByTestIdSelector('data-testid', testId), root)
  if (label) return query(getByLabelSelector(wanted(label), EXACT), root)
  if (placeholder) return query(getByPlaceholderSelector(wanted(placeholder), EXACT), root)
  if (text) return query(getByTextSelector(wanted(text), EXACT), root)
  if (partialText) return query(getByTextSelector(wanted(partialText)), root)
  if (css) return byCss(css, root)
  return xpath ? byXpath(xpath) : byNameAlone(name ?? '', root)
}

function findIn(root: ParentNode, locator: Locator): Iterable<Element> {
  const { testId, role, name, hasText } = locator
  const text = hasText?.toLowerCase()
  if (testId || !role) return withoutRole(root, locator).filter((one) => !text || textToSearch(one).includes(text))
  return byRole(withShadowRoots(root), { role, name: name && wanted(squeeze(name)), text })
}

function search({ within, ...locator }: Locator, most: number): Element[] {
  const found = new Set<Element>()
  for (const root of within ? findAll(within) : [document])
    for (const element of findIn(root, locator)) if (found.add(element).size === most) return [...found]
  return [...found]
}

/** Returns the elements that a locator matches, up to `most`. A locator that cannot be parsed matches nothing. */
export function findAll({ index, ...locator }: Locator, most = Infinity): Element[] {
  const [key, enough] = [JSON.stringify(locator), index === undefined ? most : index + 1]
  try {
    const found = cache?.matches.get(key) ?? search(locator, enough)
    if (found.length < enough) cache?.matches.set(key, found)
    return found.slice(index, enough)
  } catch {
    return []
  }
}
