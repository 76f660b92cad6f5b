import { describeInWords } from '../describe-in-words.ts'
import { withoutStack } from '../describe.ts'
import { tracesOf, type Recording, type Start, type Step } from '../format.ts'
import { redactedKeys } from '../secrets/placeholders.ts'

/**
 * Wraps a value in a code span, the only Markdown in which issue trackers do not look for tags, links, mentions or
 * issue numbers.
 */
function code(value: unknown): string {
  const text = (typeof value === 'string' ? value : JSON.stringify(value))
    .replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]+/gu, ' ')
    .trim()
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0)
  const fence = '`'.repeat(longest + 1)
  return longest > 0 || !text ? `${fence} ${text} ${fence}` : fence + text + fence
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
    `${cause === 'app' ? 'By the app itself: ' : ''}${describeInWords(step, code)}.`,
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
