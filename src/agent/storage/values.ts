/*
 * The encoding that Playwright uses for IndexedDB values in a storage state. Both functions are sent to the page as
 * text, so they refer to nothing outside themselves.
 */

/** Decodes a value. Accepts both tagged lists (`["a", …]`) and the objects with an `id` that earlier versions wrote. */
export function decodeValue(encoded: unknown): unknown {
  const numbered = new Map<unknown, unknown>()
  const CONSTANTS = { null: null, NaN, Infinity, '-Infinity': -Infinity, '-0': -0 }
  type Bytes = { b: string; k: string }
  const bufferOf = ({ b }: Bytes) => Uint8Array.from(atob(b), (letter) => letter.charCodeAt(0)).buffer

  /** `bui64` stands for BigUint64Array, and `ui8c` for Uint8ClampedArray. */
  function viewOf(bytes: Bytes): unknown {
    const words: Record<string, string> = { b: 'Big', ui: 'Uint', i: 'Int', f: 'Float', c: 'Clamped' }
    const name = `${bytes.k.replace(/ui|\D/g, (letters) => words[letters] ?? '?')}Array` as 'Uint8Array'
    return new globalThis[name](bufferOf(bytes))
  }

  function container(tag: unknown, items: unknown[], id: unknown = numbered.size + 1): unknown {
    const whole = tag === 'a' ? [] : tag === 'o' ? {} : tag === 'm' ? new Map() : new Set()
    numbered.set(id, whole)
    for (let at = 0; at < items.length; at++) {
      const item = decode(items[at])
      if (Array.isArray(whole)) whole.push(item)
      else if (whole instanceof Set) whole.add(item)
      else if (whole instanceof Map) whole.set(item, decode(items[++at]))
      else Object.defineProperty(whole, item as string, { value: decode(items[++at]), enumerable: true })
    }
    return whole
  }

  const readers: Record<string, (field: never, id: unknown) => unknown> = {
    ref: (id: number) => numbered.get(id),
    v: (name: keyof typeof CONSTANTS) => CONSTANTS[name],
    d: (text: string) => new Date(text),
    u: (text: string) => text,
    bi: (text: string) => BigInt(text),
    r: ({ p, f }: { p: string; f: string }) => new RegExp(p, f),
    e: ({ n, m, s }: { n: string; m: string; s: string }) => Object.assign(new Error(m), { name: n, stack: s }),
    ta: viewOf,
    ab: bufferOf,
    a: (items: unknown[], id) => container('a', items, id),
    o: (pairs: { k: string; v: unknown }[], id) =>
      container(
        'o',
        pairs.flatMap(({ k, v }) => [k, v]),
        id,
      ),
  }

  function decode(value: unknown): unknown {
    if (Array.isArray(value)) return container(value[0], value.slice(1))
    if (typeof value !== 'object' || value === null) return value
    const tag = Object.keys(readers).find((key) => key in value)
    if (tag === undefined) throw new Error('A value is encoded in a way that is not known.')
    return readers[tag]!(Reflect.get(value, tag) as never, Reflect.get(value, 'id'))
  }
  return decode(encoded)
}

/** `encoded` is undefined for plain JSON. `lost` names what has no encoding, such as a `Blob` or a `CryptoKey`. */
export function encodeValue(whole: unknown): { encoded: unknown; lost: string[] } {
  const numbers = new Map<unknown, number>()
  const lost: string[] = []
  let isPlain = true
  const special = (encoded: unknown) => {
    isPlain = false
    return encoded
  }
  const base64 = (bytes: Uint8Array) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))

  function encodeView(view: ArrayBufferView): unknown {
    const [, big, sort, bits, clamped] =
      /^(Big)?(Int|Uint|Float)(\d+)(Clamped)?Array$/.exec(view.constructor.name) ?? []
    if (!sort) {
      lost.push(view.constructor.name)
      return { v: 'undefined' }
    }
    const k = `${big ? 'b' : ''}${{ Int: 'i', Uint: 'ui', Float: 'f' }[sort]}${bits}${clamped ? 'c' : ''}`
    return { ta: { b: base64(new Uint8Array(view.buffer, view.byteOffset, view.byteLength)), k } }
  }

  function encode(value: unknown): unknown {
    if (value === null) return { v: 'null' }
    if (value === undefined) return special({ v: 'undefined' })
    if (Object.is(value, -0)) return special({ v: '-0' })
    if (typeof value === 'number') return Number.isFinite(value) ? value : special({ v: `${value}` })
    if (typeof value === 'bigint') return special({ bi: `${value}` })
    if (typeof value !== 'object') return value
    if (value instanceof Date) return special({ d: value.toJSON() })
    if (value instanceof RegExp) return special({ r: { p: value.source, f: value.flags } })
    if (value instanceof Error) return special({ e: { n: value.name, m: value.message, s: value.stack } })
    if (value instanceof ArrayBuffer) return special({ ab: { b: base64(new Uint8Array(value)) } })
    if (ArrayBuffer.isView(value)) return special(encodeView(value))
    if (numbers.has(value)) return special({ ref: numbers.get(value) })
    numbers.set(value, numbers.size + 1)
    if (Array.isArray(value)) return ['a', ...Array.from(value, encode)]
    if (value instanceof Set) return special(['s', ...Array.from(value, encode)])
    if (value instanceof Map) return special(['m', ...[...value].flat().map(encode)])
    if (Object.getPrototypeOf(value) !== Object.prototype) special(lost.push(value.constructor.name))
    return ['o', ...Object.entries(value).flat().map(encode)]
  }
  const encoded = encode(whole)
  return { encoded: isPlain ? undefined : encoded, lost }
}
