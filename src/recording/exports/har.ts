import * as v from 'valibot'
import type { ServerAnswer } from '../whole/parts.ts'
import { stagingSchema, type Staging } from '../whole/staging.ts'

/** A HAR's URLs must have an origin, and a recording's own have none. */
const APP_ORIGIN = 'http://app.invalid'

const absolute = (url: string) => (url[0] === '/' ? APP_ORIGIN + url : url)
const relative = (url: string) => (url.startsWith(`${APP_ORIGIN}/`) ? url.slice(APP_ORIGIN.length) : url)

function toEntry(answer: ServerAnswer, began: number) {
  const { time = 0, duration = 0, method, url, requestBody, status = 0, statusText = '', headers = {} } = answer
  const { body, base64, failure, finalUrl } = answer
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
    cache: {},
    timings: { send: 0, wait: duration, receive: 0 },
  }
}

/** The answers as a HAR 1.2, with the date and the storage to start from under `_navscope`. */
export function toHar({ answers = [], date, storage }: Staging): string {
  const entries = answers.map((answer) => toEntry(answer, Date.parse(date ?? '') || 0))
  const log = { version: '1.2', creator: { name: 'Navscope', version: '2' }, _navscope: { date, storage }, entries }
  return `${JSON.stringify({ log }, undefined, 2)}\n`
}

const entrySchema = v.object({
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
    _failure: v.optional(v.picklist(['failed', 'unfinished', 'omitted'])),
    _finalUrl: v.optional(v.string()),
  }),
})

export const harSchema = v.object({
  log: v.object({ _navscope: v.optional(v.pick(stagingSchema, ['date', 'storage'])), entries: v.array(entrySchema) }),
})

export function fromHar({ log }: v.InferOutput<typeof harSchema>): Staging {
  const answers = log.entries.map(({ request, response: { content, headers, _failure, _finalUrl, ...response } }) => ({
    method: request.method,
    url: relative(request.url),
    requestBody: request.postData?.text,
    ...response,
    headers: Object.fromEntries(headers.map(({ name, value }) => [name.toLowerCase(), value])),
    [content.encoding === 'base64' ? 'base64' : 'body']: content.text,
    failure: _failure,
    finalUrl: _finalUrl && relative(_finalUrl),
  }))
  return { ...log._navscope, answers }
}
