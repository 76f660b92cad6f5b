/* What a whole recording has besides its steps. */
import * as v from 'valibot'
import { sizeSchema } from './actions.ts'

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
}

/** A request of the page's, and what it got. One that got nothing has `failure`. */
export const serverAnswerSchema = v.object({
  /** In milliseconds: when it was asked, since the recording began, and how long it took. */
  time: v.optional(v.number()),
  duration: v.optional(v.number()),
  method: v.pipe(v.string(), v.regex(/^[\w-]+$/, 'a method such as "GET"')),
  /** With no origin if that was the app's own. */
  url: v.string(),
  requestBody: v.optional(v.string()),
  status: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(599))),
  statusText: v.optional(v.string()),
  headers: byName,
  /** Where a redirect led. */
  finalUrl: v.optional(v.string()),
  body: v.optional(v.string()),
  base64: v.optional(v.pipe(v.string(), v.regex(/^[\w+/]*={0,2}$/, 'base64'))),
  /** It was aborted or still under way, if `unfinished`. `omitted` is an answer that the file does not hold. */
  failure: v.optional(v.picklist(['failed', 'unfinished', 'omitted'])),
})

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
export type StandIns = v.InferOutput<typeof standInsSchema>

export const describeRequest = ({ method, url }: Pick<ServerAnswer, 'method' | 'url'>) =>
  `${method} ${url.length > 200 ? `${url.slice(0, 200)}…` : url}`
