import type { Schema } from './schema.ts'

/** A typed message that a child sends up to whichever ancestor handles it. */
export interface Message<Payload = void> {
  readonly name: string
  readonly schema?: Schema<Payload, Payload>
  /** Never set at run time. This field makes a payload of the wrong type fail to compile. */
  readonly '~payload'?: (payload: Payload) => Payload
}

/** Declares a message. Give the payload's type, or a schema to have it checked at run time too. */
export function message<Payload = void>(name: string, schema?: Schema<Payload, Payload>): Message<Payload> {
  return { name, schema }
}
