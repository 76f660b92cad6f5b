/*
 * An app often fetches one list again and again, with little or nothing changed. A file stores such a body as an edit
 * of the previous body of that request. In memory, every body is whole.
 */
import * as v from 'valibot'
import { RECORDING_LIMITS, TOO_LARGE } from '../limits.ts'
import { Fault } from '../read/fault.ts'
import { serverAnswerSchema, type ServerAnswer } from './parts.ts'

/** A body that shares fewer characters than this with the previous body is stored whole, which is easier to read. */
const LEAST_SHARED = 256

const offset = v.pipe(v.number(), v.integer(), v.minValue(0))

/** `bodyEdit` says: in the previous body, which has `length` characters, put `text` in the place of `from` to `to`. */
export const storedAnswerSchema = v.object({
  ...serverAnswerSchema.entries,
  bodyEdit: v.optional(v.object({ length: offset, from: offset, to: offset, text: v.string() })),
})
type StoredAnswer = v.InferOutput<typeof storedAnswerSchema>

/** The query is left out, since it often holds a timestamp. */
const requestOf = ({ method, url }: ServerAnswer) => `${method} ${url.split('?')[0]}`

function editOf(previous: string, body: string): StoredAnswer['bodyEdit'] {
  const most = Math.min(previous.length, body.length)
  let [head, tail] = [0, 0]
  while (head < most && previous[head] === body[head]) head++
  while (head + tail < most && previous.at(-1 - tail) === body.at(-1 - tail)) tail++
  if (head + tail < LEAST_SHARED) return undefined
  return { length: previous.length, from: head, to: previous.length - tail, text: body.slice(head, body.length - tail) }
}

export function withBodyEdits(answers: readonly ServerAnswer[]): StoredAnswer[] {
  const bodies = new Map<string, string>()
  return answers.map((answer) => {
    if (answer.body === undefined) return answer
    const bodyEdit = editOf(bodies.get(requestOf(answer)) ?? '', answer.body)
    bodies.set(requestOf(answer), answer.body)
    return bodyEdit ? { ...answer, body: undefined, bodyEdit } : answer
  })
}

/** Returns a function that makes the body of each stored answer whole. Give it a file's answers in order. */
export function bodyRestorer(): (stored: StoredAnswer) => ServerAnswer {
  const bodies = new Map<string, string>()
  let size = 0
  return ({ bodyEdit, ...answer }) => {
    if (bodyEdit && answer.body === undefined) {
      const previous = bodies.get(requestOf(answer))
      if (previous?.length !== bodyEdit.length)
        throw new Fault(
          'its "bodyEdit" needs the previous body of that request, which has been changed or removed. To edit answers, start from `navscope print --json` of the original file.',
        )
      answer.body = previous.slice(0, bodyEdit.from) + bodyEdit.text + previous.slice(bodyEdit.to)
    }
    if (answer.body === undefined) return answer
    size += answer.body.length
    if (size > RECORDING_LIMITS.bytes) throw new Fault(TOO_LARGE)
    bodies.set(requestOf(answer), answer.body)
    return answer
  }
}
