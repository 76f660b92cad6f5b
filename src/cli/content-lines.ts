import { counted, plain } from '../automation/plain-text.ts'
import type { Recording } from '../recording/format.ts'
import { contentsOf } from '../recording/whole/contents.ts'
import { describeRequest } from '../recording/whole/parts.ts'

const clip = (text: string) => (text.length > 60 ? `${text.slice(0, 60)}…` : text)

const section = (title: string, lines: string[]) =>
  lines.length > 0 ? [title, ...lines.map((line) => `  ${plain(line)}`)] : []

/** Lists for the terminal what data a recording contains about the person who made it. */
export function contentLines(recording: Recording): string[] {
  const { typed, files, values, stored, answers, pictures, secrets, gaps } = contentsOf(recording)
  const valueLine = ({ name, value }: { name: string; value: string }) => `${name}: ${clip(value)}`
  const answerLines = answers.map((answer, index) => {
    const { status, failure, body, base64, messages } = answer
    const size = messages ? counted(messages.length, 'message') : counted((body ?? base64 ?? '').length, 'character')
    const outcome = failure ?? `${status ?? 200}, ${size}`
    return `${index + 1}. ${describeRequest(answer)} (${outcome})`
  })
  return [
    ...section('Typed:', typed.map(valueLine)),
    ...section(
      'Files:',
      files.map(({ index, name }) => `Step ${index + 1}: ${name}`),
    ),
    ...section('In addresses and params:', values.map(valueLine)),
    ...section('Stored in the browser:', stored.map(valueLine)),
    ...section('Answers:', answerLines),
    ...section(
      'Pictures:',
      pictures.length > 0 ? [`${pictures.length}, each with all the text and images of the page`] : [],
    ),
    ...section('Secrets left out:', secrets.length > 0 ? [secrets.join(', ')] : []),
    ...section(
      'Not recorded:',
      gaps.map(({ step, text }) => `${step ? `Step ${step}` : 'At the start'}: ${text}`),
    ),
  ]
}
