/* What a whole recording has besides its steps. */
import * as v from 'valibot'
import { pictureSchema } from '../pictures/format.ts'
import { base64Schema, sizeSchema } from './actions.ts'

const texts = v.optional(v.array(v.string()))
const byName = v.optional(v.record(v.string(), v.string()))

/** One of the app's own addresses, so that no file can lead a replay to another site. */
export const addressSchema = v.pipe(
  v.string(),
  v.regex(/^\/(?![/\\])[^\t\n\r]*$/, 'an address that begins with one "/"'),
)

const keyPaths = { keyPath: v.optional(v.string()), keyPathArray: v.optional(v.array(v.string())) }

/** A key or a value is there as plain JSON, or else encoded. */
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

/** One of IndexedDB's, in the format of Playwright's `storageState`. */
export const databaseSchema = v.object({ name: v.string(), version: v.number(), stores: v.array(storeSchema) })

const storageSchema = v.object({
  local: byName,
  session: byName,
  cookies: byName,
  databases: v.optional(v.array(databaseSchema)),
})

/** What the page was like as it first loaded. */
export const settingFields = {
  url: v.optional(addressSchema),
  date: v.optional(
    v.pipe(
      v.string(),
      v.check((date) => !Number.isNaN(Date.parse(date)), 'a date such as "2030-01-31T09:00:00Z"'),
    ),
  ),
  viewport: v.optional(sizeSchema),
  /** Absent for a desktop with a mouse. `scale` is how many of the screen's pixels make one of CSS. */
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

/** What came after the start or a step, and before the next. */
export const traceFields = {
  consoleErrors: texts,
  failedRequests: texts,
  /** What could not be captured, in words. */
  gaps: texts,
  /** What `confirm` and `prompt` were told. */
  prompts: v.optional(v.array(v.nullable(v.union([v.boolean(), v.string()])))),
  /** Whether the app loaded a new page. */
  loads: flag,
  /** The roles of which none was left by the next action. */
  closes: v.optional(v.array(overlaySchema)),
  /** When the last of its page errors came, in milliseconds since the recording began. */
  errorTime: v.optional(v.number()),
  /** When the page that it loaded had run its scripts. */
  loadTime: v.optional(v.number()),
  /** What `Math.random` drew from. Absent if the page drew nothing. */
  seed: v.optional(v.string()),
  /** What the user left and came back to, on which many apps ask for their data again. */
  returnsTo: v.optional(v.picklist(['window', 'tab'])),
  /** The address that the page must reach, but for its query. Chrome's Recorder states it. */
  reaches: v.optional(v.string()),
  /** Why the app navigated: each navigation with its redirects, as a line of text. */
  chains: texts,
  /** The page as the step was taken. */
  picture: v.optional(pictureSchema),
  /** The page that it led to, unless the next step's picture shows that. */
  pictureAfter: v.optional(pictureSchema),
}

const content = { body: v.optional(v.string()), base64: v.optional(base64Schema) }

/** What went over a socket or a stream of events. It came from the server unless it `isSent`. */
const messageSchema = v.object({
  time: v.number(),
  isSent: flag,
  ...content,
  event: v.optional(v.string()),
  id: v.optional(v.string()),
})

/** The methods under which a `WebSocket` and an `EventSource` are recorded. */
export const [SOCKET, EVENTS] = ['WS', 'SSE']

/** A request of the page's, and what it got. One that got nothing has `failure`. */
export const serverAnswerSchema = v.object({
  /** In milliseconds: when it was asked, since the recording began, and how long it took. */
  time: v.optional(v.number()),
  duration: v.optional(v.number()),
  method: v.pipe(v.string(), v.regex(/^[\w-]+$/, 'a method such as "GET"')),
  /** With no origin if that was the app's own. */
  url: v.string(),
  requestBody: v.optional(v.string()),
  status: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(999))),
  statusText: v.optional(v.string()),
  headers: byName,
  /** Where a redirect led. */
  finalUrl: v.optional(v.string()),
  ...content,
  /** For a body that came bit by bit: when each bit came, and its size in bytes. */
  chunks: v.optional(v.array(v.object({ time: v.number(), size: v.pipe(v.number(), v.minValue(0)) }))),
  messages: v.optional(v.array(messageSchema)),
  /** When the server ended a stream or a socket. A stream that it never ended has none. */
  end: v.optional(
    v.object({ time: v.number(), isBroken: flag, code: v.optional(v.number()), reason: v.optional(v.string()) }),
  ),
  /** It was aborted or still under way, if `unfinished`. `omitted` is an answer that the file does not hold. */
  failure: v.optional(v.picklist(['failed', 'timeout', 'unfinished', 'omitted'])),
})

/** An answer as a replay has it. `standIns` are the values in its request that stand for secrets, and so fit any other. */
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

/** When the parts of an answer came that followed its head. */
export const pushTimes = ({ chunks = [], messages = [], end }: ServerAnswer) =>
  [...chunks, ...messages.filter(({ isSent }) => !isSent), ...(end ? [end] : [])].map(({ time }) => time)

export const arrivalTimes = (answer: ServerAnswer) => [
  (answer.time ?? 0) + (answer.duration ?? 0),
  ...pushTimes(answer),
]

export const describeRequest = ({ method, url }: Pick<ServerAnswer, 'method' | 'url'>) =>
  `${method} ${url.length > 200 ? `${url.slice(0, 200)}…` : url}`
