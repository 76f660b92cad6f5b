/* What a whole recording has besides its steps. */
import * as v from 'valibot'
import { pictureSchema } from '../pictures/format.ts'
import { base64Schema, sizeSchema } from './actions.ts'

const texts = v.optional(v.array(v.string()))
const byName = v.optional(v.record(v.string(), v.string()))

/** An address of the app, with no origin, so that a file cannot send a replay to another site. */
export const addressSchema = v.pipe(
  v.string(),
  v.regex(/^\/(?![/\\])[^\t\n\r]*$/, 'an address that begins with one "/"'),
)

const keyPaths = { keyPath: v.optional(v.string()), keyPathArray: v.optional(v.array(v.string())) }

/** An IndexedDB record. Its key and its value are each stored as plain JSON, or else in encoded form. */
const recordSchema = v.object({
  key: v.optional(v.unknown()),
  keyEncoded: v.optional(v.unknown()),
  value: v.optional(v.unknown()),
  valueEncoded: v.optional(v.unknown()),
})

const flag = v.optional(v.boolean())

const storeSchema = v.object({
  name: v.string(),
  autoIncrement: flag,
  ...keyPaths,
  records: v.array(recordSchema),
  indexes: v.optional(v.array(v.object({ name: v.string(), ...keyPaths, multiEntry: flag, unique: flag })), []),
})

/** An IndexedDB database, in the format of Playwright's `storageState`. */
export const databaseSchema = v.object({ name: v.string(), version: v.number(), stores: v.array(storeSchema) })

const storageSchema = v.object({
  local: byName,
  session: byName,
  cookies: byName,
  databases: v.optional(v.array(databaseSchema)),
})

/** The page's environment when it first loaded. */
export const settingFields = {
  url: v.optional(addressSchema),
  date: v.optional(
    v.pipe(
      v.string(),
      v.check((date) => !Number.isNaN(Date.parse(date)), 'a date such as "2030-01-31T09:00:00Z"'),
    ),
  ),
  viewport: v.optional(sizeSchema),
  /** Absent for a desktop with a mouse. `scale` is the device pixel ratio. */
  device: v.optional(
    v.object({
      isMobile: flag,
      hasTouch: flag,
      scale: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(10))),
      userAgent: v.optional(v.string()),
    }),
  ),
  timeZone: v.optional(v.string()),
  locale: v.optional(v.string()),
  storage: v.optional(storageSchema),
}

const overlaySchema = v.picklist(['dialog', 'alertdialog', 'menu', 'listbox'])

/** What happened between the start, or a step, and the next step. */
export const traceFields = {
  consoleErrors: texts,
  failedRequests: texts,
  /** What could not be captured, in words. */
  gaps: texts,
  /** The user's answers to `confirm` and `prompt`. */
  prompts: v.optional(v.array(v.nullable(v.union([v.boolean(), v.string()])))),
  /** Whether the app loaded a new page. */
  loads: flag,
  /** The overlay roles for which no element remained at the time of the next action. */
  closes: v.optional(v.array(overlaySchema)),
  /** When the step's last page error occurred, in milliseconds since the recording began. */
  errorTime: v.optional(v.number()),
  /** The time at which the newly loaded page had run its scripts. */
  loadTime: v.optional(v.number()),
  /** The seed of `Math.random`. Absent if the page did not call `Math.random`. */
  seed: v.optional(v.string()),
  /** Set if the user left the window or the tab and came back. Many apps then fetch their data again. */
  returnsTo: v.optional(v.picklist(['window', 'tab'])),
  /** The address that the page must reach, ignoring the query. It comes from Chrome's Recorder. */
  reaches: v.optional(v.string()),
  /** Why the app navigated: each navigation with its redirects, as a line of text. */
  chains: texts,
  /** The page at the moment of the step. */
  picture: v.optional(pictureSchema),
  /** The page after the step. Absent if the next step's picture shows the same. */
  pictureAfter: v.optional(pictureSchema),
}

const content = { body: v.optional(v.string()), base64: v.optional(base64Schema) }

/** A message of a WebSocket or an event stream. It came from the server, unless `isSent` is true. */
const messageSchema = v.object({
  time: v.number(),
  isSent: flag,
  ...content,
  event: v.optional(v.string()),
  id: v.optional(v.string()),
})

/** The methods under which a `WebSocket` and an `EventSource` are recorded. */
export const [SOCKET, EVENTS] = ['WS', 'SSE']

/** A request that the page made, and its response. A request with no response has `failure`. */
export const serverAnswerSchema = v.object({
  /** When the request was made, since the recording began, and how long it took. Both are in milliseconds. */
  time: v.optional(v.number()),
  duration: v.optional(v.number()),
  method: v.pipe(v.string(), v.regex(/^[\w-]+$/, 'a method such as "GET"')),
  /** The URL has no origin if the request went to the app's own origin. */
  url: v.string(),
  requestBody: v.optional(v.string()),
  status: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(999))),
  statusText: v.optional(v.string()),
  headers: byName,
  /** Where a redirect led. */
  finalUrl: v.optional(v.string()),
  ...content,
  /** For a streamed body: when each chunk arrived, and its size in bytes. */
  chunks: v.optional(v.array(v.object({ time: v.number(), size: v.pipe(v.number(), v.minValue(0)) }))),
  messages: v.optional(v.array(messageSchema)),
  /** When the server ended a stream or a socket. Absent if the server never ended it. */
  end: v.optional(
    v.object({ time: v.number(), isBroken: flag, code: v.optional(v.number()), reason: v.optional(v.string()) }),
  ),
  /**
   * `unfinished`: the request was aborted or was still in progress. `omitted`: the file does not contain the answer.
   */
  failure: v.optional(v.picklist(['failed', 'timeout', 'unfinished', 'omitted'])),
})

/**
 * An answer as a replay uses it. `standIns` are the values in its request that replace secrets, so they match any
 * value.
 */
export const replayAnswerSchema = v.object({ ...serverAnswerSchema.entries, standIns: texts })

/** The status of the answer to a page load that the server redirected. `fetch` and XHR never see it. */
export const SEE_OTHER = 303

/** What a replay from recorded answers uses in place of a secret: a text, or the claims of an unsigned token. */
export const standInsSchema = v.record(
  v.string(),
  v.union([v.string(), v.object({ claims: v.record(v.string(), v.unknown()) })]),
)

export type Overlay = v.InferOutput<typeof overlaySchema>
export type Database = v.InferOutput<typeof databaseSchema>
export type StoredData = v.InferOutput<typeof storageSchema>
export type ServerAnswer = v.InferOutput<typeof serverAnswerSchema>
export type ReplayAnswer = v.InferOutput<typeof replayAnswerSchema>
export type Message = v.InferOutput<typeof messageSchema>
export type Content = Pick<Message, 'body' | 'base64'>
export type StandIns = v.InferOutput<typeof standInsSchema>

/** Returns the arrival times of the parts of an answer that came after its headers. */
export const pushTimes = ({ chunks = [], messages = [], end }: ServerAnswer) =>
  [...chunks, ...messages.filter(({ isSent }) => !isSent), ...(end ? [end] : [])].map(({ time }) => time)

export const arrivalTimes = (answer: ServerAnswer) => [
  (answer.time ?? 0) + (answer.duration ?? 0),
  ...pushTimes(answer),
]

export const describeRequest = ({ method, url }: Pick<ServerAnswer, 'method' | 'url'>) =>
  `${method} ${url.length > 200 ? `${url.slice(0, 200)}…` : url}`
