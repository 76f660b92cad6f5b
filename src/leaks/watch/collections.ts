import { MAX_HOOKED, NOTED_PER_REPEAT } from '../limits.ts'
import { afterCall, inHook, isInnerHook, onUnhook } from './after-call.ts'
import { refsTo, weakly, type Ledger, type OpenThing } from './ledger.ts'
import { pendingWork } from './pending-work.ts'

type Collection = Map<unknown, unknown> | Set<unknown> | unknown[] | Record<string, unknown>

/** Returns undefined if the object is not a collection. A plain object counts as a collection of its keys. */
function sizeOf(object: object): number | undefined {
  try {
    if (Array.isArray(object)) return object.length
    if (object instanceof Map || object instanceof Set) return object.size
    const prototype: unknown = Object.getPrototypeOf(object)
    return prototype === Object.prototype || prototype === null ? Object.keys(object).length : undefined
  } catch {
    // The prototype of a class that extends Map passes `instanceof Map`, but reading its `size` throws.
    return undefined
  }
}

/** `nth` tells equal items of an array apart: it is the number of equal items just after this item was added. */
function has(collection: Collection, key: unknown, nth: number): boolean {
  if (Array.isArray(collection)) return countIn(collection, key) >= nth
  return collection instanceof Map || collection instanceof Set
    ? collection.has(key)
    : // Some libraries remove an entry by setting it to null or undefined.
      Object.hasOwn(collection, key as string) && collection[key as string] != null
}

const countIn = (items: unknown[], item: unknown) => items.reduce<number>((sum, one) => sum + +Object.is(one, item), 0)

function remove(collection: Collection, key: unknown): void {
  if (collection instanceof Map || collection instanceof Set) collection.delete(key)
  else if (!Array.isArray(collection)) Reflect.deleteProperty(collection, key as string)
  else if (collection.includes(key)) collection.splice(collection.lastIndexOf(key), 1)
}

const sortOf = (collection: Collection) =>
  Array.isArray(collection) ? 'array' : collection instanceof Map ? 'Map' : collection instanceof Set ? 'Set' : 'object'

/** Makes the last recorded entry also count for the later entries of its repeat, which are not recorded singly. */
function countWith(opened: OpenThing, noted: { count: number }): void {
  const { left } = opened
  opened.left = () => left() && noted.count - NOTED_PER_REPEAT + 1
}

function hook(collection: Collection, ledger: Ledger): void {
  const [within, what] = [new WeakRef(collection), sortOf(collection)]
  let noted = { repeat: NaN, count: 0 }
  let size = sizeOf(collection)!
  const byKey = new Map<unknown, OpenThing>()
  function note(self: Collection, key: unknown, value?: unknown): void {
    if (self !== within.deref() || isInnerHook()) return
    if (noted.repeat !== ledger.repeat) noted = { repeat: ledger.repeat, count: 0 }
    if (++noted.count > NOTED_PER_REPEAT) return
    const left = weakly(has, self, key, Array.isArray(self) ? countIn(self, key) : 1)
    const opened = ledger.open('entry', what, {
      left,
      release: weakly(remove, self, key),
      objects: refsTo(key, value),
      within,
    })
    // A key that was removed and then added again is a new entry, so the old entry is closed.
    if (what !== 'array' && Object(key) !== key) {
      ledger.close(byKey.get(key))
      byKey.set(key, opened)
    }
    if (noted.count === NOTED_PER_REPEAT) countWith(opened, noted)
  }
  if (what === 'array')
    for (const name of ['push', 'unshift'])
      afterCall(collection, name, (self: Collection, items) => items.forEach((item) => note(self, item)))
  else if (what === 'object') hookKeys(collection, note)
  else {
    afterCall(
      collection,
      what === 'Map' ? 'set' : 'add',
      // Setting a key again adds nothing.
      (self: Collection, [key, value]) => sizeOf(self)! > size && note(self, key, value),
      (self) => {
        size = sizeOf(self)!
      },
    )
  }
}

/**
 * Detects new keys with a proxy as the prototype: an assignment reaches the prototype only if the object lacks the key.
 */
function hookKeys(object: object, note: (self: Collection, key: unknown, value: unknown) => void): void {
  const prototype = Object.getPrototypeOf(object) as object | null
  const inherited = prototype ?? (Object.create(null) as object)
  const set = (target: object, key: string | symbol, value: unknown, self: Collection) => {
    inHook(() => note(self, key, value))
    return Reflect.set(target, key, value, self)
  }
  Reflect.setPrototypeOf(object, new Proxy(inherited, { set }))
  onUnhook(weakly(Reflect.setPrototypeOf, object, prototype))
}

/** Finds the collections that grow, and from then on records what is added to them. */
export class Collections {
  #objects: readonly object[] = []
  #sizes = new Uint32Array()
  readonly #hooked = new WeakSet()

  /**
   * Records the sizes of all the page's objects, which only the DevTools Protocol can list. Holds the objects until
   * `hookGrown`.
   */
  measure(objects: readonly object[]): void {
    this.#objects = objects
    this.#sizes = new Uint32Array(objects.length).map((_, index) => sizeOf(objects[index]!) ?? 0)
  }

  /** Lets go of the objects that `measure` was given. */
  forget(): void {
    this.#objects = []
  }

  hookGrown(ledger: Ledger): void {
    // Empty collections are skipped: a collection that grows with each repeat already had an entry when it was
    // measured.
    const grown = this.#objects.filter((object, index) => this.#sizes[index] && sizeOf(object)! > this.#sizes[index])
    this.forget()
    for (const one of grown
      .filter((object) => !this.#hooked.has(object) && !pendingWork()?.owns(object))
      .slice(0, MAX_HOOKED)) {
      this.#hooked.add(one)
      hook(one as Collection, ledger)
    }
  }
}
