import { getAriaRole } from 'ivya/utils'
import { OTHER_TEST_IDS, PAGE, type Action, type Locator } from '../../recording/whole/actions.ts'
import { lineOf, nameOf, squeeze, takesText } from './elements.ts'
import { findAll, withNamesCached } from './find.ts'

export type Naming = Pick<Action, 'target' | 'fallbacks' | 'place'>

const LONGEST_NAME = 80
const MAX_FALLBACKS = 2
const MAX_SCOPES = 4
/** Matches generated ids: those from React's `useId`, with a library's prefix, or with a counter or a hash. */
const GENERATED_ID = /\d|[:«»]|^_r_|^(radix|headlessui|react-aria|mui|rc_)/
const SCOPES =
  /^(row|listitem|article|dialog|alertdialog|form|navigation|region|group|radiogroup|tabpanel|menu|listbox|toolbar|grid|table|banner|main|complementary|contentinfo)$/
const NO_ROLE = /^(generic|none|presentation)?$/

const short = (text: string) => (text && text.length <= LONGEST_NAME ? text : undefined)

function roleOf(element: Element): string | undefined {
  const role = getAriaRole(element) ?? ''
  return NO_ROLE.test(role) ? undefined : role
}

/** Returns the first few texts in an element. One of them may distinguish a row from the other rows. */
function phrasesIn(element: Element): string[] {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT)
  const phrases: string[] = []
  while (phrases.length < 4 && walker.nextNode()) {
    const text = squeeze(walker.currentNode.textContent)
    // Cut only between words, since the redactor would not recognise a part of a secret.
    const phrase = short(text) ?? text.slice(0, Math.max(text.lastIndexOf(' ', LONGEST_NAME), 0))
    if (phrase.length > 1) phrases.push(phrase)
  }
  return phrases
}

function byAttributes(element: Element, names: readonly string[]): Locator[] {
  return names.flatMap((name) => {
    const value = short(element.getAttribute(name) ?? '')
    if (!value || /["\\\n]/.test(value) || (/^(id|name)$/.test(name) && GENERATED_ID.test(value))) return []
    return { css: `${CSS.escape(element.localName)}[${name}="${value}"]` }
  })
}

function byTestId(element: Element): Locator[] {
  const testId = element.getAttribute('data-testid')
  return testId ? [{ testId }] : byAttributes(element, OTHER_TEST_IDS)
}

/**
 * Returns the locators by which a person or the app's developer would name an element, best first. They may match other
 * elements too.
 */
function namesOf(element: Element): Locator[] {
  const [role, name] = [roleOf(element), short(nameOf(element))]
  const isField = takesText(element) || element instanceof HTMLSelectElement
  const placeholder = short(squeeze(element.getAttribute('placeholder')))
  const [phrase, , third] = isField ? [] : phrasesIn(element)
  // The joined texts of a large part of the page are not a useful name.
  const text = isField || third ? undefined : short(squeeze(element.textContent))
  // In ARIA, a password field has no role, even if Playwright gives it one.
  const hasRole = role && !element.matches('input[type=password]')
  const spoken = [
    hasRole && name && { role, name },
    !hasRole && name && name !== placeholder && { label: name },
    placeholder && { placeholder },
    role && !name && phrase && { role, hasText: phrase },
    !(role && name) && text && { text },
  ]
  return [
    ...byTestId(element),
    ...spoken.flatMap((one) => one || []),
    ...byAttributes(element, ['name', 'id', 'title']),
  ]
}

/**
 * Returns the element's index in `found`. A text locator finds the innermost element with the text, so a descendant
 * counts too: a click on it is a click on the element.
 */
const indexOf = (element: Element, locator: Locator, found: Element[]) =>
  found.findIndex((one) => one === element || (!!locator.text && element.contains(one)))

function isOnly(element: Element, locator: Locator): boolean {
  const found = findAll(locator, 2)
  return found.length === 1 && indexOf(element, locator, found) === 0
}

function sharesWords({ name, hasText = name }: Locator, text: string): boolean {
  return !!text && !!hasText && (text.includes(hasText) || hasText.includes(text))
}

/** Yields unique locators for the containers around an element, nearest first. No locator uses the text `avoided`. */
function* scopesOf(element: Element, avoided = ''): Generator<Locator> {
  const around = lineOf(element).slice(1)
  const parts = around.filter((one) => SCOPES.test(roleOf(one) ?? '') || byTestId(one).length > 0)
  for (const part of parts.slice(0, MAX_SCOPES)) {
    const role = roleOf(part)
    const isOneOfMany = /^(row|listitem|article)$/.test(role ?? '')
    const name = isOneOfMany ? undefined : short(nameOf(part))
    const byText = phrasesIn(part).map((hasText) => ({ ...(byTestId(part)[0] ?? { role }), hasText }))
    const ways = [...byTestId(part), ...(role && !isOneOfMany ? [{ role, ...(name && { name }) }] : []), ...byText]
    const way = ways.find((one) => !sharesWords(one, avoided) && isOnly(part, one))
    if (way) yield way
  }
}

/** A selector that tells an element from its siblings. */
function amongSiblings(element: Element): string {
  const tag = CSS.escape(element.localName)
  if (element.matches(':only-of-type')) return tag
  let number = 0
  for (let one: Element | null = element; one; one = one.previousElementSibling)
    if (one.localName === element.localName) number++
  return `${tag}:nth-of-type(${number})`
}

/** Returns a locator that uses only tags and their order, from the nearest ancestor with an id set by the developer. */
function byPlace(element: Element): Locator {
  const steps: string[] = []
  for (let one: Element | null = element; one; one = one.parentElement) {
    const [anchor] = one === element ? [] : byAttributes(one, ['data-testid', 'id'])
    steps.unshift(anchor?.css ?? amongSiblings(one))
    if (anchor || one === document.body) break
  }
  const { host } = element.getRootNode() as Partial<ShadowRoot>
  const locator = { css: steps.join(' > '), ...(host && { within: byPlace(host) }) }
  // A path from the body can match no other element, unless it passes a shadow root, which selectors also enter.
  const isUnique = steps[0] === 'body' && lineOf(element).every(({ shadowRoot }) => !shadowRoot)
  return isUnique ? locator : (numbered(element, locator) ?? locator)
}

function numbered(element: Element, locator: Locator): Locator | undefined {
  const found = findAll(locator)
  const index = indexOf(element, locator, found)
  return index < 0 ? undefined : found.length > 1 ? { ...locator, index } : locator
}

function narrowed(element: Element, locator: Locator, avoided?: string): Locator | undefined {
  let nearest: Locator | undefined
  for (const within of scopesOf(element, avoided)) {
    if (isOnly(element, { ...locator, within })) return { ...locator, within }
    nearest ??= within
  }
  return numbered(element, { ...locator, ...(nearest && { within: nearest }) })
}

/**
 * Returns the locators that find an element again. The element's position is used only if it has no name: once a Save
 * button is gone, another button in the same position must not be clicked.
 */
export function nameTarget(element: Element): Naming {
  if (element === document.documentElement || element === document.body) return { target: PAGE }
  return withNamesCached(() => {
    const names = namesOf(element)
    const role = roleOf(element)
    const unique = names.filter((one) => isOnly(element, one))
    const [first] = names
    const best = first && !unique.includes(first) ? narrowed(element, first) : undefined
    const named = best && best.index === undefined ? [best, ...unique] : [...unique, ...(best ? [best] : [])]
    const place = byPlace(element)
    const [target, ...fallbacks] =
      named.length > 0 ? named : [(role && narrowed(element, { role })) || [], place].flat()
    const others = {
      ...(fallbacks.length > 0 && { fallbacks: fallbacks.slice(0, MAX_FALLBACKS) }),
      ...(named.length > 0 && { place }),
    }
    return { target: target!, ...others }
  })
}

/**
 * Returns locators that still find an element after its text has changed. The last fallback uses the current text, and
 * works as long as that text is shown.
 */
export function nameWithoutText(element: Element): Naming {
  if (element.matches('input, textarea, select')) return nameTarget(element)
  return withNamesCached(() => {
    const [role, text] = [roleOf(element), squeeze(element.textContent)]
    const own = [...byTestId(element), ...byAttributes(element, ['id'])]
    const unique = own.filter((one) => isOnly(element, one))
    const sort = own[0] ?? (role ? { role } : { css: CSS.escape(element.localName) })
    const inScope = unique.length > 0 ? undefined : role && isOnly(element, sort) ? sort : narrowed(element, sort, text)
    // An element's index among all elements of its kind changes much more easily than its path in the DOM.
    const isFirm = !!inScope && (inScope.index === undefined || !!inScope.within?.hasText)
    const byText = short(text) && isOnly(element, { text }) ? [{ text }] : []
    const [target, ...fallbacks] = [
      ...unique,
      ...(isFirm ? [inScope] : []),
      ...(unique.length > 0 ? [] : [byPlace(element)]),
      ...byText,
    ]
    return { target: target!, ...(fallbacks.length > 0 && { fallbacks }) }
  })
}
