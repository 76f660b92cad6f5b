import type { Input } from '../../bridge/wire.ts'
import type { Step } from '../../recording/format.ts'
import type { Action, Point } from '../../recording/whole/actions.ts'
import { checkedState, controlAround, hasPicker, takesText } from '../targets/elements.ts'
import { browserNavigation } from '../traversals.ts'
import { choose, focus, offerPaste, selectAll, setValue } from './fields.ts'

/** The input that carries an action out, nothing if that is done, or why it cannot be done yet. */
type Readied = Input | undefined | { obstacle: string }

const CLICKS: Record<string, 0 | 2 | undefined> = { hover: 0, doubleClick: 2 }

function chooseIn(element: Element, options: string[]): Readied {
  if (!(element instanceof HTMLSelectElement)) return { obstacle: 'is no <select>' }
  const labels = Array.from(element.options, ({ label }) => label).slice(0, 10)
  return choose(element, options) ? undefined : { obstacle: `lacks that option. It has: ${labels.join(', ')}` }
}

function write(element: Element, { type, text }: Extract<Action, { text: string }>): Readied {
  const field = element instanceof HTMLLabelElement ? (element.control ?? element) : element
  // Chrome's Recorder writes a choice and a check as a change of text.
  if (field instanceof HTMLSelectElement) return chooseIn(field, [text])
  if (checkedState(field) !== undefined) return undefined
  if (hasPicker(field)) return (setValue(field, text), undefined)
  if (!takesText(field) || field.matches('[readonly]')) return { obstacle: 'takes no text' }
  selectAll(field)
  return type === 'paste' && offerPaste(field, text) ? undefined : { kind: 'text', text, isPasted: type === 'paste' }
}

function scroll(element: Element, { x, y }: Point): Readied {
  element.scrollTo({ left: x, top: y, behavior: 'instant' })
  // More may be on its way. What is missing by less than a window's height is taken for a restyle.
  return y - element.scrollTop > element.clientHeight ? { obstacle: 'is too short' } : undefined
}

/** Does what only the page can do of an action, such as to focus a field. */
export function toInput(action: Action, element: Element, point: Point | undefined, wasSubmitted: boolean): Readied {
  switch (action.type) {
    case 'type':
    case 'paste':
      return write(element, action)
    case 'press': {
      focus(controlAround(element))
      focus(element)
      const [, held = '', key = ''] = /^((?:\w+\+)*)(.+)$/s.exec(action.key) ?? []
      return { kind: 'key', key, modifiers: held.split('+').filter(Boolean) }
    }
    case 'choose':
      return chooseIn(element, action.options)
    case 'scroll':
      return scroll(element, action.to)
    case 'submit':
      if (!wasSubmitted) element.closest('form')?.requestSubmit()
      return undefined
    case 'resize':
      return { kind: 'resize', ...action.size }
    case 'waitFor':
      return undefined
    default: {
      const { type, modifiers } = action
      if (type.endsWith('check') && checkedState(element) === (type === 'check')) return undefined
      const to = action.type === 'drag' ? { x: point!.x + action.by.x, y: point!.y + action.by.y } : undefined
      const isRight = type === 'rightClick'
      return { kind: 'pointer', point: point!, to, clicks: CLICKS[type] ?? 1, isRight, modifiers }
    }
  }
}

/** Takes one of the browser's own steps, never out of the app. Gives the reason if it cannot. */
export function takeBrowserStep({ type, url, count = 1 }: Step): string | undefined {
  if (type === 'browserBack' || type === 'browserForward') {
    const delta = (type === 'browserBack' ? -1 : 1) * Number(count)
    const navigation = browserNavigation()
    if (!navigation?.entries()[navigation.currentEntry!.index + delta]) return "The app's history has no such entry."
    history.go(delta)
    return undefined
  }
  if (type === 'browserLoad') {
    const next = URL.parse(String(url), location.href)
    if (next?.origin !== location.origin) return "Its address is not one of the app's."
    // An address that differs only in its fragment would not be loaded.
    History.prototype.pushState.call(history, null, '', next)
  }
  location.reload()
  return undefined
}
