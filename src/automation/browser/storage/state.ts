import * as v from 'valibot'
import { databaseSchema } from '../../../recording/whole/parts.ts'
import { readJsonFile } from '../../json-file.ts'

const originSchema = v.looseObject({
  origin: v.pipe(v.string(), v.url(), v.regex(/^https?:/)),
  localStorage: v.optional(v.array(v.object({ name: v.string(), value: v.string() })), []),
  indexedDB: v.optional(v.array(databaseSchema)),
  /** The origin private file system. */
  opfs: v.optional(
    v.array(v.object({ path: v.string(), type: v.picklist(['file', 'directory']), base64: v.optional(v.string()) })),
  ),
})

const cookieSchema = v.object({
  name: v.string(),
  value: v.string(),
  domain: v.string(),
  path: v.optional(v.string(), '/'),
  expires: v.optional(v.number()),
  httpOnly: v.optional(v.boolean()),
  secure: v.optional(v.boolean()),
  sameSite: v.optional(v.picklist(['Strict', 'Lax', 'None'])),
  partitionKey: v.optional(v.string()),
  _crHasCrossSiteAncestor: v.optional(v.boolean()),
})

/** A passkey. Its bytes are in base64url. */
const credentialSchema = v.object({
  id: v.string(),
  rpId: v.string(),
  userHandle: v.string(),
  privateKey: v.string(),
  signCount: v.optional(v.number(), 0),
})

const stateSchema = v.looseObject({
  cookies: v.optional(v.array(cookieSchema)),
  origins: v.optional(v.array(originSchema)),
  credentials: v.optional(v.array(credentialSchema)),
})

/** A browser's stored data for its user, in the format of Playwright's `storageState`. */
export type StorageState = v.InferOutput<typeof stateSchema>
export type OriginState = v.InferOutput<typeof originSchema>

export function readStorageState(file: string): StorageState {
  const schema = v.pipe(
    stateSchema,
    v.check(({ cookies, origins }) => !!(cookies ?? origins), 'It has neither "cookies" nor "origins"'),
  )
  return readJsonFile(file, schema, { what: 'storage state', isSecret: true })
}

/** The fields that cannot be restored, for example those from a newer Playwright. */
export function unknownFieldsIn(state: StorageState): string[] {
  const unknown = (object: object, known: object) => Object.keys(object).filter((key) => !(key in known))
  const inOrigins = (state.origins ?? []).flatMap((origin) => unknown(origin, originSchema.entries))
  return [...new Set([...unknown(state, stateSchema.entries), ...inOrigins])]
}
