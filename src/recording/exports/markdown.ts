import { isPlainObject } from '../../core/values.ts'
import { describeCommand, withoutStack } from '../describe.ts'
import { commandIn, tracesOf, type Recording, type Start, type Step } from '../format.ts'
import { redactedKeys } from '../secrets/placeholders.ts'
import { isAction } from '../whole/actions.ts'
import { describeAction } from '../whole/describe-action.ts'

/** A code span: the one place in Markdown where no tracker sees a tag, a link, a mention or an issue's number. */
function code(value: unknown): string {
  const text = (typeof value === 'string' ? value : JSON.stringify(value))
    .replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]+/gu, ' ')
    .trim()
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0)
  const fence = '`'.repeat(longest + 1)
  return longest > 0 || !text ? `${fence} ${text} ${fence}` : fence + text + fence
}

function inWords(step: Step): string {
  if (isAction(step)) return describeAction(step, code)
  const { type, route, params, url, count, index, name, payload, result } = step
  const hasParams = isPlainObject(params) && Object.keys(params).length > 0
  const withData = (data: unknown) => (data === undefined ? '' : ` with ${code(data)}`)
  const place = route === undefined ? '' : code(route) + withData(hasParams ? params : undefined)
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
      return `Open the link ${code(url ?? '')}`
    case 'send':
      return `Trigger ${code(name ?? '')}${withData(payload)}`
    case 'browserBack':
    case 'browserForward':
      return `Press the browser's ${type.slice('browser'.length)} button${times}`
    case 'browserLoad':
      return `Enter ${code(url ?? '')} in the address bar`
    case 'reload':
      return 'Reload the page'
    default:
      return `Do ${code(describeCommand(commandIn(step)))}`
  }
}

function tracesIn(part: Step | Start | undefined): string[] {
  const { consoleErrors = [], failedRequests = [], gaps = [] } = tracesOf(part)
  return [
    ...consoleErrors.map((error) => `Console error: ${code(withoutStack(error))}`),
    ...failedRequests.map((request) => `Failed request: ${code(request)}`),
    ...gaps.map((gap) => `Not recorded: ${code(gap)}`),
  ]
}

function itemFor(step: Step, index: number, before: Step | undefined): string {
  const { cause, status, answers = [], expect, note, errors = [] } = step
  const marker = `${index + 1}. `
  const sentences = [
    `${cause === 'app' ? 'By the app itself: ' : ''}${inWords(step)}.`,
    ...answers.flatMap(({ guard, route, answer }) =>
      guard === 'leave' ? `If asked whether to leave ${code(route)}, ${answer ? 'leave' : 'stay'}.` : [],
    ),
    ...(tracesOf(step).prompts ?? []).map((told) =>
      typeof told === 'string' ? `Answer ${code(told)}.` : `When asked, press ${told ? 'OK' : 'Cancel'}.`,
    ),
    ...(status === 'blocked' ? ['This is refused.'] : []),
    ...(expect !== undefined && expect !== before?.expect ? [`You see ${code(expect.split('/').at(-1))}.`] : []),
  ]
  const details = [
    ...(note ? [`Note: ${code(note)}`] : []),
    ...errors.map((error) => `**Page error:** ${code(error)}`),
    ...tracesIn(step),
  ]
  return [marker + sentences.join(' '), ...details.map((line) => `${' '.repeat(marker.length)}- ${line}`)].join('\n')
}

/** Numbered steps for a bug report. */
export function toMarkdown(recording: Recording, { title }: { title: string }): string {
  const { start, steps } = recording
  const secrets = redactedKeys(recording)
  const paragraphs = [
    `### Steps to reproduce: ${code(title)}`,
    ...(start?.url ? [`Open ${code(start.url)}.`] : []),
    ...tracesIn(start),
    ...(start?.folded ? [`The recording no longer has the ${start.folded} steps that came before these.`] : []),
    ...(start?.errors ?? []).map((error) => `**Page error before the first step:** ${code(error)}`),
    steps.map((step, index) => itemFor(step, index, steps[index - 1])).join('\n') || 'Open the app.',
    ...(secrets.length > 0 ? [`Secrets left out: ${secrets.map(code).join(', ')}.`] : []),
  ]
  return `${paragraphs.join('\n\n')}\n`
}
