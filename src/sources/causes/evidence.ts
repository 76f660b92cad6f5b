/* Converts call stacks, functions and values to plain data that keeps none of the app's objects alive. */
import { packStack } from '../../bridge/call-stack.ts'
import { fingerprintOf, hashOf, type Fingerprint } from '../../bridge/fingerprint.ts'
import type { Literal, Site } from '../../bridge/trail.ts'

/** Enough stack frames to include Navscope, a router, a wrapper around the router, and the caller. */
const STACK_DEPTH = 28
/** A longer string is unlikely to be a URL or a label that a developer wrote in an element's props. */
const LONGEST_STRING = 500

export function captureCalls(): string {
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = STACK_DEPTH
  const error = new Error()
  Error.stackTraceLimit = stackTraceLimit
  return callsOf(error) ?? ''
}

/** Returns the call stack at which an error was created. */
export function callsOf(error: unknown, most?: number): string | undefined {
  return error instanceof Error && typeof error.stack === 'string' ? packStack(error.stack, most) : undefined
}

const fingerprints = new WeakMap<object, Fingerprint | undefined>()

/** Returns the fingerprint of a function's source text. Bound and built-in functions have none, and give undefined. */
export function codeOf(code: object): Fingerprint | undefined {
  if (!fingerprints.has(code)) {
    const text = Function.prototype.toString.call(code)
    fingerprints.set(code, text.endsWith('[native code] }') ? undefined : fingerprintOf(text))
  }
  return fingerprints.get(code)
}

export function siteOf(code: unknown): Site {
  if (typeof code !== 'function') return {}
  const { displayName } = code as { displayName?: unknown }
  return { name: (typeof displayName === 'string' ? displayName : code.name) || undefined, code: codeOf(code) }
}

/** Returns an object's own entries without calling getters, because an app may treat a read as a subscription. */
export function dataIn(object: object): [key: string, value: unknown][] {
  return Object.keys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value as unknown])
}

const isShortString = (value: unknown): value is string => typeof value === 'string' && value.length <= LONGEST_STRING

export function literalOf(value: unknown): Literal | undefined {
  if (isShortString(value)) return { fields: [], needle: fingerprintOf(value) }
  if (typeof value !== 'object' || !value) return undefined
  const data = dataIn(value)
  const [longest] = data.flatMap(([, one]) => (isShortString(one) ? one : [])).sort((a, b) => b.length - a.length)
  return {
    fields: data.map(([key, one]) => [hashOf(key), isShortString(one) ? hashOf(one) : 0]),
    needle: longest ? fingerprintOf(longest) : undefined,
  }
}

export const isRedirectStatus = (status: number) => [301, 302, 303, 307, 308].includes(status)
