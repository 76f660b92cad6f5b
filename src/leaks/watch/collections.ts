import { afterCall, onUnhook } from './after-call.ts'
import type { Ledger } from './ledger.ts'
import { pendingWork } from './pending-work.ts'

type Collection = Map<unknown, unknown> | Set<unknown> | unknown[] | Record<string, unknown>

/** More than this many growing at once are one fault's, and each costs its hook. */
const MAX_HOOKED = 2_000
/** A call stack is taken for this many additions to one collection in one visit. */
const NOTED_PER_VISIT = 20

/** Undefined for what is no collection. A plain object may be used as one. */
function sizeOf(object: object): number | undefined {
  try {
    if (Array.isArray(object)) return object.length
    if (object instanceof Map || object instanceof Set) return object.size
    const prototype: unknown = Object.getPrototypeOf(object)
    return prototype === Object.prototype || prototype === null ? Object.keys(object).length : undefined
  } catch {
    // The prototype of a class that extends Map is an instance of Map with no size.
    return undefined
  }
}

function has(collection: Collection, key: unknown): boolean {
  if (Array.isArray(collection)) return collection.includes(key)
  return collection instanceof Map || collection instanceof Set
    ? collection.has(key)
    : // Some libraries remove an entry by emptying it.
      Object.hasOwn(collection, key as string) && collection[key as string] != null
}

function whileIn(collection: WeakRef<Collection>, key: WeakRef<object> | { plain: unknown }): () => boolean {
  return () => {
    const [all, one] = [collection.deref(), 'plain' in key ? key.plain : key.deref()]
    return !!all && (one !== undefined || 'plain' in key) && has(all, one)
  }
}

function hook(collection: Collection, ledger: Ledger): void {
  const ref = new WeakRef(collection)
  const what = Array.isArray(collection)
    ? 'array'
    : collection instanceof Map
      ? 'Map'
      : collection instanceof Set
        ? 'Set'
        : 'object'
  let noted = { visit: NaN, count: 0 }
  let size = sizeOf(collection)!
  const note = (self: object, key: unknown) => {
    if (self !== ref.deref()) return
    if (noted.visit !== ledger.visit) noted = { visit: ledger.visit, count: 0 }
    if (noted.count++ < NOTED_PER_VISIT)
      ledger.open('entry', what, whileIn(ref, Object(key) === key ? new WeakRef(key as object) : { plain: key }))
  }
  if (what === 'array')
    for (const name of ['push', 'unshift']) afterCall(collection, name, (self: object, [item]) => note(self, item))
  else if (what === 'object') hookKeys(collection, note)
  else {
    // Setting a key again adds nothing.
    const resize = (self: object) => size < (size = sizeOf(self)!)
    afterCall(collection, what === 'Map' ? 'set' : 'add', (self: object, [key]) => resize(self) && note(self, key))
    for (const name of ['delete', 'clear']) afterCall(collection, name, resize)
  }
}

/** Only the assignment of a key that an object lacks reaches its prototype. */
function hookKeys(object: object, note: (self: object, key: unknown) => void): void {
  const prototype = Object.getPrototypeOf(object) as object | null
  const inherited = prototype ?? (Object.create(null) as object)
  const set = (target: object, key: string | symbol, value: unknown, self: object) => {
    note(self, key)
    return Reflect.set(target, key, value, self)
  }
  Reflect.setPrototypeOf(object, new Proxy(inherited, { set }))
  onUnhook(object, (hooked) => Reflect.setPrototypeOf(hooked, prototype))
}

/** Finds the collections that grow, and from then on notes what is added to those. */
export class Collections {
  #measured: [collection: object, size: number][] = []

  /** Takes every object of the page, which only the DevTools Protocol can list. They are kept until `hookGrown`. */
  measure(objects: readonly object[]): void {
    for (const object of objects) {
      const size = sizeOf(object)
      // One that grows with each visit has had its first entry by now.
      if (size && !pendingWork()?.owns(object)) this.#measured.push([object, size])
    }
  }

  hookGrown(ledger: Ledger): void {
    const grown = this.#measured.splice(0).filter(([collection, size]) => sizeOf(collection)! > size)
    for (const [collection] of grown.slice(0, MAX_HOOKED)) hook(collection as Collection, ledger)
  }
}
