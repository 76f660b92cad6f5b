import { corrupt, type HeapStrings } from './heap-graph.ts'

/*
 * Resumable scanners for the three shapes of value in a heap snapshot. Each accepts chunks that are split at any byte,
 * and keeps no chunk. JSON.parse cannot do this job, because V8's longest string is about 512 MiB.
 */

/** Reads one JSON value. */
export interface Section {
  /** Returns the offset after the value's last byte, or MORE if the chunk ended first. */
  scan(chunk: Uint8Array, offset: number): number
}

export const MORE = -1

export const QUOTE = 0x22
export const COMMA = 0x2c
export const COLON = 0x3a
export const OPEN_OBJECT = 0x7b
export const CLOSE_OBJECT = 0x7d
const OPEN_ARRAY = 0x5b
const CLOSE_ARRAY = 0x5d
const BACKSLASH = 0x5c
const MINUS = 0x2d
const ZERO = 0x30
const MAX_UINT32 = 0xffff_ffff
/** V8 cuts strings at 1,024 characters unless told otherwise, and no name that we show needs more. */
const MAX_STRING_BYTES = 16_384

const decoder = new TextDecoder()

export function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09
}

function grown<T extends Uint8Array | Uint32Array>(array: T, ceiling = Infinity): T {
  // With a known maximum size, growing in large steps wastes no memory in the end, and avoids most of the copying.
  const factor = ceiling === Infinity ? 2 : 8
  const larger = new (array.constructor as new (length: number) => T)(Math.min(array.length * factor + 1024, ceiling))
  larger.set(array)
  return larger
}

/** An array of whole numbers. Memory is allocated as bytes arrive, and not from the count that the header claims. */
export class NumberSection implements Section {
  #values = new Uint32Array(0)
  #length = 0
  #value = 0
  #state: 'unopened' | 'opened' | 'comma' | 'digits' | 'number' = 'unopened'
  readonly #name: string
  readonly #expected: number | undefined

  constructor(name: string, expected?: number) {
    this.#name = name
    this.#expected = expected
  }

  get values(): Uint32Array {
    return this.#values.subarray(0, this.#length)
  }

  scan(chunk: Uint8Array, offset: number): number {
    let value = this.#value
    let state = this.#state
    for (; offset < chunk.length; offset++) {
      const byte = chunk[offset]!
      const digit = byte - ZERO
      if (digit >= 0 && digit <= 9 && state !== 'number' && state !== 'unopened') {
        value = value * 10 + digit
        state = 'digits'
        continue
      }
      if (state === 'digits') {
        this.#push(value)
        value = 0
        state = 'number'
      }
      if (byte === COMMA && state === 'number') state = 'comma'
      else if (byte === OPEN_ARRAY && state === 'unopened') state = 'opened'
      else if (byte === CLOSE_ARRAY && (state === 'number' || state === 'opened')) {
        if (this.#length !== (this.#expected ?? this.#length)) throw this.#miscounted()
        return offset + 1
      } else if (!isSpace(byte) && !(byte === MINUS && state === 'comma' && this.#isAtEdgeName()))
        throw corrupt(`"${this.#name}" is not a list of whole numbers`)
    }
    this.#value = value
    this.#state = state
    return MORE
  }

  /** V8 writes an element's index from 2³¹ on as a negative number. No path needs to tell such indexes apart. */
  #isAtEdgeName(): boolean {
    return this.#name === 'edges' && this.#length % 3 === 1
  }

  #push(value: number) {
    if (this.#length === this.#values.length) {
      if (this.#length === this.#expected) throw this.#miscounted()
      this.#values = grown(this.#values, this.#expected)
    }
    // Only a size can validly be this large. An index this large will fail its range check.
    this.#values[this.#length++] = value > MAX_UINT32 ? MAX_UINT32 : value
  }

  #miscounted() {
    return corrupt(`"${this.#name}" does not have the ${this.#expected} numbers that the header promises`)
  }
}

/** An array of strings, kept as bytes and decoded on demand, since few are ever looked at. */
export class StringSection implements Section, HeapStrings {
  length = 0
  #bytes = new Uint8Array(0)
  #ends = new Uint32Array(0)
  #size = 0
  #state: 'unopened' | 'opened' | 'comma' | 'text' | 'escape' | 'string' = 'unopened'

  scan(chunk: Uint8Array, offset: number): number {
    let state = this.#state
    for (; offset < chunk.length; offset++) {
      const byte = chunk[offset]!
      if (state === 'text' && byte === QUOTE) {
        if (this.length === this.#ends.length) this.#ends = grown(this.#ends)
        this.#ends[this.length++] = this.#size
        state = 'string'
      } else if (state === 'text' || state === 'escape') {
        if (this.#size === this.#bytes.length) this.#bytes = grown(this.#bytes)
        this.#bytes[this.#size++] = byte
        state = state === 'text' && byte === BACKSLASH ? 'escape' : 'text'
      } else if (byte === QUOTE && (state === 'comma' || state === 'opened')) state = 'text'
      else if (byte === COMMA && state === 'string') state = 'comma'
      else if (byte === OPEN_ARRAY && state === 'unopened') state = 'opened'
      else if (byte === CLOSE_ARRAY && (state === 'string' || state === 'opened')) return offset + 1
      else if (!isSpace(byte)) throw corrupt('"strings" is not a list of strings')
    }
    this.#state = state
    return MORE
  }

  at(index: number): string {
    const start = this.#ends[index - 1] ?? 0
    const text = decoder.decode(this.#bytes.subarray(start, Math.min(this.#ends[index]!, start + MAX_STRING_BYTES)))
    if (!text.includes('\\')) return text
    try {
      return JSON.parse(`"${text}"`) as string
    } catch {
      // An invalid or truncated escape spoils only one name, so the rest of the heap is still used.
      return text
    }
  }

  startsWith(index: number, prefix: string): boolean {
    const start = this.#ends[index - 1] ?? 0
    if (this.#ends[index]! - start < prefix.length) return false
    for (let i = 0; i < prefix.length; i++) if (this.#bytes[start + i] !== prefix.charCodeAt(i)) return false
    return true
  }
}

/** Skips any JSON value by counting brackets. The value's first `keep` bytes are kept. */
export class RawSection implements Section {
  readonly #kept: number[] = []
  readonly #keep: number
  #depth = 0
  #inString = false
  #escaped = false

  constructor(keep = 0) {
    this.#keep = keep
  }

  /** Parses the kept bytes. Returns undefined if they are not JSON. */
  parse(): unknown {
    try {
      return JSON.parse(decoder.decode(Uint8Array.from(this.#kept)))
    } catch {
      return undefined
    }
  }

  scan(chunk: Uint8Array, offset: number): number {
    for (; offset < chunk.length; offset++) {
      const byte = chunk[offset]!
      const outside = this.#depth === 0 && !this.#inString
      if (outside && (byte === COMMA || byte === CLOSE_OBJECT)) return offset
      if (this.#kept.length < this.#keep) this.#kept.push(byte)
      if (this.#escaped) this.#escaped = false
      else if (this.#inString) {
        this.#escaped = byte === BACKSLASH
        this.#inString = byte !== QUOTE
        if (!this.#inString && this.#depth === 0) return offset + 1
      } else if (byte === QUOTE) this.#inString = true
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.#depth++
      else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --this.#depth <= 0) return offset + 1
    }
    return MORE
  }
}
