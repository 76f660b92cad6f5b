import { OTHER_TEST_IDS, PAGE, type Action, type ActionOf, type Locator } from './actions.ts'
import { shortcutsIn, typedText } from './keys.ts'

/** Formats text from the page for a description. `sort` says whether the text was entered or is a name. */
export type Quote = (text: string, sort: 'typed' | 'name') => string

const MAX_LENGTH = 80

export const plainly: Quote = (text, sort) => {
  const clipped = text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text
  return sort === 'typed' ? JSON.stringify(clipped) : clipped
}

/** Plain words for the ARIA roles that a tester would not know. */
const ROLE_WORDS = new Map(
  Object.entries({
    alertdialog: 'dialog',
    banner: 'header',
    combobox: 'list',
    complementary: 'sidebar',
    contentinfo: 'footer',
    img: 'image',
    listbox: 'list',
    listitem: 'item',
    main: 'main part',
    menuitem: 'menu item',
    radiogroup: 'group',
    searchbox: 'search field',
    spinbutton: 'number field',
    tabpanel: 'tab',
    textbox: 'field',
  }),
)

const wordFor = (role: string) => ROLE_WORDS.get(role) ?? (/^[a-z]+$/.test(role) ? role : 'element')

const spokenName = ({ name, label, placeholder, text, partialText }: Locator) =>
  name ?? label ?? placeholder ?? text ?? partialText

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
  const sort = role && (isScope || name === undefined || hasText) ? `the ${wordFor(role)}` : ''
  const words = [
    sort,
    name === undefined ? '' : quote(name, sort ? 'typed' : 'name'),
    name === undefined && !role ? describeUnnamed(locator, quote) : '',
    index === undefined ? '' : `(number ${index + 1})`,
    within ? `in ${describeLocator(within, quote, true)}` : '',
  ]
  return words.filter(Boolean).join(' ')
}

/** Describes an action's target, and prefers a locator with a name that a person would use. */
export function describeTarget(
  { target, fallbacks = [] }: Pick<Action, 'target' | 'fallbacks'>,
  quote = plainly,
): string {
  return describeLocator([target, ...fallbacks].find(spokenName) ?? target, quote)
}

function describeWait({ atLeast, atMost }: ActionOf<'waitFor'>, target: string): string {
  if (atMost === 0) return `Wait for ${target} to go`
  const bound = atMost === undefined ? `at least ${atLeast}` : atLeast === atMost ? atMost : `at most ${atMost}`
  return (atLeast ?? atMost) === undefined ? `Wait for ${target}` : `Wait for ${bound} of ${target}`
}

/** An unnamed target is not mentioned, because its text tells a reader more than its selector would. */
function describeAssertion({ target, wrong, right }: ActionOf<'assert'>, quote: Quote): string {
  const name = spokenName(target) ?? testIdOf(target)
  const shown = `${name === undefined ? 'The page' : quote(name, 'name')} shows ${wrong ? quote(wrong, 'typed') : 'nothing'}`
  if (right === undefined) return `Wrong: ${shown}`
  return `Wrong: ${shown}, ${right ? `and should show ${quote(right, 'typed')}` : 'which should not be there'}`
}

/** Describes an action in words: `Type "Tea" in Title`, `Click Save`. */
export function describeAction(action: Action, quote = plainly): string {
  const window = action.frames?.length ? ' in a frame' : action.popup ? ' in the popup' : ''
  const target = describeTarget(action, quote) + window
  const files = 'files' in action ? action.files.map(({ name }) => quote(name, 'typed')).join(', ') : ''
  const held = 'modifiers' in action && action.modifiers?.length ? ` with ${action.modifiers.join('+')} held` : ''
  const pressed = 'keys' in action ? shortcutsIn(action.keys).map((key) => quote(key, 'name')) : []
  const shortcuts = pressed.length > 0 ? `, with ${pressed.join(', ')}` : ''
  switch (action.type) {
    case 'click':
      return `Click ${target}${held}`
    case 'doubleClick':
      return `Double-click ${target}${held}`
    case 'tripleClick':
      return `Triple-click ${target}${held}`
    case 'release':
      return `Release ${quote(action.key, 'name')}`
    case 'rightClick':
      return `Right-click ${target}${held}`
    case 'middleClick':
      return `Middle-click ${target}${held}`
    case 'check':
      return `Check ${target}`
    case 'uncheck':
      return `Uncheck ${target}`
    case 'hover':
      return `Point at ${target}`
    case 'drag':
      if (action.onto) return `Drag ${target} to ${describeTarget(action.onto, quote)}`
      return `Drag ${target} by ${action.by.x}, ${action.by.y}`
    case 'type':
      return action.text
        ? `Type ${quote(action.text, 'typed')} in ${target}${shortcuts}`
        : `Clear ${target}${shortcuts}`
    case 'edit':
      return typedText(action.keys)
        ? `Type ${quote(typedText(action.keys), 'typed')} in ${target}${shortcuts}`
        : `Edit ${target}${shortcuts}`
    case 'wheel':
      return `Turn the wheel over ${target}${held}`
    case 'pickFiles':
      return `Pick ${files}`
    case 'dropFiles':
      return `Drop ${files} on ${target}`
    case 'pasteFiles':
      return `Paste ${files} in ${target}`
    case 'closePopup':
      return 'Close the popup'
    case 'paste':
      return `Paste ${quote(action.text, 'typed')} in ${target}`
    case 'press':
      return `${action.staysDown || action.repeats ? 'Hold' : 'Press'} ${quote(action.key, 'name')}${action.target.css === PAGE.css ? '' : ` in ${target}`}`
    case 'choose':
      return `Choose ${action.options.map((option) => quote(option, 'typed')).join(', ') || 'nothing'} in ${target}`
    case 'submit':
      return `Submit ${target}`
    case 'waitFor':
      return describeWait(action, target)
    case 'assert':
      return describeAssertion(action, quote)
    case 'scroll':
      return `Scroll ${target}`
    case 'resize':
      return `Resize the window to ${action.size.width} × ${action.size.height}`
  }
}
