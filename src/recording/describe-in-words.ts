import { isPlainObject } from '../core/values/values.ts'
import { describeCommand } from './describe.ts'
import { commandIn, type Step } from './format.ts'
import { isAction } from './whole/actions.ts'
import { describeAction, plainly, type Quote } from './whole/describe-action.ts'

const MAX_IN_BATCH = 10

/** Formats params without JSON's braces and quoted keys: `id "42", page 2`. */
function spell(data: unknown): string {
  if (!isPlainObject(data)) return JSON.stringify(data)
  return Object.entries(data)
    .map(([key, value]) => `${key} ${JSON.stringify(value)}`)
    .join(', ')
}

/** Describes a step in a tester's words, without command names. */
export function describeInWords(step: Step, quote: Quote = plainly): string {
  if (isAction(step)) return describeAction(step, quote)
  const named = (value: unknown) => quote(typeof value === 'string' ? value : JSON.stringify(value), 'name')
  const { type, route, params, url, count, index, name, payload, result } = step
  const hasParams = isPlainObject(params) && Object.keys(params).length > 0
  const withData = (data: unknown) => (data == null ? '' : ` with ${named(spell(data))}`)
  const place = route === undefined ? '' : named(route) + withData(hasParams ? params : undefined)
  const times = typeof count === 'number' && count > 1 ? ` ${count} times` : ''
  switch (type) {
    case 'push':
    case 'present':
    case 'showDetail':
      return `Open ${place}`
    case 'navigate':
    case 'switchTo':
    case 'replace':
      return `Go to ${place}`
    case 'pop':
    case 'back':
      return `Go back${times}`
    case 'popTo':
      return `Go back to ${place}`
    case 'popToRoot':
      return 'Go back to the first screen'
    case 'dismiss':
      return place ? `Close what is open over ${place}` : 'Close the dialog'
    case 'finish':
      return `Finish ${place || 'the screen'}${withData(result)}`
    case 'selectTab':
      return `Select the tab ${place || `number ${Number(index ?? 0) + 1}`}`
    case 'setSidebarShown':
      return `${step.shown ? 'Show' : 'Hide'} the sidebar`
    case 'openLink':
      return `Open the link ${named(url ?? '')}`
    case 'setParams':
      return hasParams ? `Set ${named(spell(params))}` : 'Clear what was set'
    case 'setRoot':
      return `Start over at ${place}`
    case 'restart':
      return 'Start over'
    case 'dismissAll':
      return 'Close all dialogs'
    case 'insertTab':
      return `Add the tab ${place}`
    case 'removeTab':
      return `Close the tab ${place || `number ${Number(index ?? 0) + 1}`}`
    case 'setTabs':
      return 'Change the tabs'
    case 'setStack':
    case 'restore':
      return `Go to ${step.expect ? named(step.expect.split('/').at(-1)) : 'other screens'}`
    case 'batch':
      return (step.commands as Step[])
        .slice(0, MAX_IN_BATCH)
        .map((inner) => describeInWords(inner, quote))
        .join('. ')
    case 'effect':
    case 'send':
      return `Trigger ${named(name ?? '')}${withData(payload)}`
    case 'browserBack':
    case 'browserForward':
      return `Press the browser's ${type.slice('browser'.length)} button${times}`
    case 'browserLoad':
      return `Enter ${named(url ?? '')} in the address bar`
    case 'reload':
      return 'Reload the page'
    default:
      return `Do ${named(describeCommand(commandIn(step)))}`
  }
}
