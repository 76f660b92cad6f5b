import type { Entry, Log } from 'har-format'
import * as v from 'valibot'
import { stepSchema, tracesOf, type Recording } from '../format.ts'
import { indexOfBug, recordedGaps } from '../gaps.ts'
import { stepWithSecrets } from '../secrets/giving-secrets.ts'
import { replayAnswerSchema, type ReplayAnswer } from '../whole/parts.ts'
import { planReplay, replaySetupSchema, type ReplaySetup } from '../whole/replay-setup.ts'
import { needsNavscope } from './test-steps.ts'

/** URLs in a HAR must have an origin, but a recording stores the app's own URLs without an origin. */
const APP_ORIGIN = 'http://app.invalid'

const absolute = (url: string) => (url[0] === '/' ? APP_ORIGIN + url : url)
const relative = (url: string) => (url.startsWith(`${APP_ORIGIN}/`) ? url.slice(APP_ORIGIN.length) : url)

/** HAR lets a tool add custom fields, whose names begin with an underscore. */
type OwnFields = Record<`_${string}`, unknown>

function toEntry(answer: ReplayAnswer, began: number): Entry & { response: OwnFields } {
  const { time = 0, duration = 0, method, url, requestBody, status = 0, statusText = '', headers = {} } = answer
  const { body, base64, failure, finalUrl, chunks, messages, end, standIns } = answer
  const sizes = { httpVersion: 'HTTP/1.1', cookies: [], headersSize: -1, bodySize: -1 }
  const text = base64 ?? body ?? ''
  return {
    startedDateTime: new Date(Math.min(Math.max(began + time, 0), 8e15)).toISOString(),
    time: duration,
    request: {
      method,
      url: absolute(url),
      headers: [],
      queryString: [],
      ...sizes,
      ...(requestBody !== undefined && { postData: { mimeType: '', text: requestBody } }),
    },
    response: {
      status,
      statusText,
      headers: Object.entries(headers).map(([name, value]) => ({ name, value })),
      content: {
        size: text.length,
        mimeType: headers['content-type'] ?? '',
        text,
        ...(base64 && { encoding: 'base64' }),
      },
      redirectURL: '',
      ...sizes,
      _failure: failure,
      _finalUrl: finalUrl && absolute(finalUrl),
    },
    _navscope: { time: answer.time, duration: answer.duration, chunks, messages, end, standIns },
    cache: {},
    timings: { send: 0, wait: duration, receive: 0 },
  }
}

/** Exports the recorded answers as HAR 1.2. Other data that an exported test needs is under `_navscope`. */
export function toHar(recording: Recording): string {
  const { replaySetup: { answers = [], date, storage, seed, loadTime } = {}, secrets } = planReplay(recording, {})
  const entries = answers.map((answer) => toEntry(answer, Date.parse(date ?? '') || 0))
  const steps = recording.steps.flatMap((step, at) =>
    needsNavscope(step) ? [[at + 1, stepWithSecrets(step, secrets)] as const] : [],
  )
  const bug = indexOfBug(recording)
  const failed = bug < 0 ? recording.start : recording.steps[bug]
  const _navscope = {
    date,
    storage,
    seed,
    loadTime,
    steps: Object.fromEntries(steps),
    gaps: recordedGaps(recording).filter(({ index }) => index <= bug),
    awaited: failed?.errors && { errors: failed.errors, time: tracesOf(failed).errorTime },
  }
  const log: Log & OwnFields = { version: '1.2', creator: { name: 'Navscope', version: '3' }, _navscope, entries }
  return `${JSON.stringify({ log }, undefined, 2)}\n`
}

const entrySchema = v.object({
  _navscope: v.optional(v.pick(replayAnswerSchema, ['time', 'duration', 'chunks', 'messages', 'end', 'standIns'])),
  request: v.object({
    method: v.string(),
    url: v.string(),
    postData: v.optional(v.object({ text: v.optional(v.string()) })),
  }),
  response: v.object({
    status: v.number(),
    statusText: v.optional(v.string()),
    headers: v.array(v.object({ name: v.string(), value: v.string() })),
    content: v.object({ text: v.optional(v.string()), encoding: v.optional(v.string()) }),
    _failure: replayAnswerSchema.entries.failure,
    _finalUrl: v.optional(v.string()),
  }),
})

const ownSchema = v.object({
  ...v.pick(replaySetupSchema, ['date', 'storage', 'seed', 'loadTime']).entries,
  /** The steps that Navscope performs for the test, by step number. */
  steps: v.optional(v.record(v.string(), stepSchema)),
  gaps: v.optional(v.array(v.object({ index: v.number(), cause: v.literal('not recorded'), text: v.string() }))),
  /** The recorded page errors, and the time at which the last of them occurred. */
  awaited: v.optional(v.object({ errors: v.array(v.string()), time: v.optional(v.number()) })),
})

export const harSchema = v.object({
  log: v.object({ _navscope: v.optional(ownSchema), entries: v.array(entrySchema) }),
})

export function fromHar({ log }: v.InferOutput<typeof harSchema>) {
  const answers = log.entries.map(
    ({ request, _navscope, response: { content, headers, _failure, _finalUrl, ...response } }) => ({
      method: request.method,
      url: relative(request.url),
      requestBody: request.postData?.text,
      ...response,
      ..._navscope,
      headers: Object.fromEntries(headers.map(({ name, value }) => [name.toLowerCase(), value])),
      [content.encoding === 'base64' ? 'base64' : 'body']: content.text,
      failure: _failure,
      finalUrl: _finalUrl && relative(_finalUrl),
    }),
  )
  const { steps = {}, gaps = [], awaited, ...setting } = log._navscope ?? {}
  const replaySetup: ReplaySetup = { ...setting, answers }
  return { replaySetup, steps, gaps, awaited }
}
