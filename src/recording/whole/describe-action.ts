import { OTHER_TEST_IDS, PAGE, type Action, type Locator } from './actions.ts'

/** Dresses text from the page: `typed` is what was entered, and the rest are names. */
export type Quote = (text: string, sort: 'typed' | 'name') => string

const MAX_LENGTH = 80

const plainly: Quote = (text, sort) => {
  const clipped = text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text
  return sort === 'typed' ? JSON.stringify(clipped) : clipped
}

const spokenName = ({ name, label, placeholder, text }: Locator) => name ?? label ?? placeholder ?? text

function testIdOf({ testId, css = '' }: Locator): string | undefined {
  const [, attribute = '', value] = /^[\w-]+\[([\w-]+)="([^"]+)"\]$/.exec(css) ?? []
  return OTHER_TEST_IDS.includes(attribute) ? value : testId
}

function describeUnnamed({ css, xpath }: Locator, quote: Quote): string {
  return css === PAGE.css ? 'the page' : `an unnamed part of the page (${quote(css ?? xpath ?? '', 'name')})`
}

function describeLocator(locator: Locator, quote: Quote, isScope = false): string {
  const { role, hasText, index, within } = locator
  const name = spokenName(locator) ?? hasText ?? testIdOf(locator)
  const sort =
    role && (isScope || name === undefined || hasText) ? `the ${/^[a-z]+$/.test(role) ? role : 'element'}` : ''
  const words = [
    sort,
    name === undefined ? '' : quote(name, sort ? 'typed' : 'name'),
    name === undefined && !role ? describeUnnamed(locator, quote) : '',
    index === undefined ? '' : `(number ${index + 1})`,
    within ? `in ${describeLocator(within, quote, true)}` : '',
  ]
  return words.filter(Boolean).join(' ')
}

/** What an action is done to, by the way that a person would name it. */
export function describeTarget({ target, fallbacks = [] }: Action, quote = plainly): string {
  return describeLocator([target, ...fallbacks].find(spokenName) ?? target, quote)
}

/** `Type "Tea" in Title`, `Click Save`. */
export function describeAction(action: Action, quote = plainly): string {
  const target = describeTarget(action, quote)
  const held = 'modifiers' in action && action.modifiers?.length ? ` with ${action.modifiers.join('+')} held` : ''
  switch (action.type) {
    case 'click':
      return `Click ${target}${held}`
    case 'doubleClick':
      return `Double-click ${target}${held}`
    case 'rightClick':
      return `Right-click ${target}${held}`
    case 'check':
      return `Check ${target}`
    case 'uncheck':
      return `Uncheck ${target}`
    case 'hover':
      return `Point at ${target}`
    case 'drag':
      return `Drag ${target} by ${action.by.x}, ${action.by.y}`
    case 'type':
      return action.text ? `Type ${quote(action.text, 'typed')} in ${target}` : `Clear ${target}`
    case 'paste':
      return `Paste ${quote(action.text, 'typed')} in ${target}`
    case 'press':
      return `Press ${quote(action.key, 'name')}${action.target.css === PAGE.css ? '' : ` in ${target}`}`
    case 'choose':
      return `Choose ${action.options.map((option) => quote(option, 'typed')).join(', ') || 'nothing'} in ${target}`
    case 'submit':
      return `Submit ${target}`
    case 'waitFor':
      return `Wait for ${target}`
    case 'scroll':
      return `Scroll ${target}`
    case 'resize':
      return `Resize the window to ${action.size.width} × ${action.size.height}`
  }
}
