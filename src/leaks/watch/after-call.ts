const undos: (() => void)[] = []

/** Has `unhookAll` call `undo`, unless `owner` has gone by then. `undo` must not hold it. */
export function onUnhook(owner: object, undo: (owner: object) => void): void {
  undos.push(whenAlive(new WeakRef(owner), undo))
}

const whenAlive = (ref: WeakRef<object>, undo: (owner: object) => void) => () => {
  const owner = ref.deref()
  if (owner) undo(owner)
}

export function unhookAll(): void {
  for (const undo of undos.splice(0).reverse()) undo()
}

/** What the app has wrapped in its turn stays. */
const restorer = (name: string, hook: object, before: PropertyDescriptor | undefined) => (owner: object) => {
  if (Reflect.get(owner, name) !== hook) return
  if (before) Reflect.defineProperty(owner, name, before)
  else Reflect.deleteProperty(owner, name)
}

function telling<Self, Args extends unknown[]>(
  original: (...args: unknown[]) => unknown,
  listener: ((self: Self, args: Args, result: unknown) => void) | undefined,
  before: ((args: Args) => void) | undefined,
): object {
  undos.push(() => (listener = before = undefined))
  const proxy: object = new Proxy(original, {
    apply(target, self: Self | undefined, args: Args) {
      before?.(args)
      const result: unknown = Reflect.apply(target, self, args)
      listener?.(self ?? (globalThis as Self), args, result)
      return result
    },
    construct(target, args: Args, made) {
      const result = Reflect.construct(target, args, made === proxy ? target : made) as object
      listener?.(result as Self, args, result)
      return result
    },
  })
  return proxy
}

/** Tells `listener` of each call of a method that has returned, and `before` of its start. The method itself does just what it did. */
export function afterCall<Self, Args extends unknown[]>(
  owner: object | undefined,
  name: string,
  listener: (self: Self, args: Args, result: unknown) => void,
  before?: (args: Args) => void,
): void {
  const original = owner && (Reflect.get(owner, name) as ((...args: unknown[]) => unknown) | undefined)
  if (!owner || typeof original !== 'function') return
  const replaced = Object.getOwnPropertyDescriptor(owner, name)
  const value = telling(original, listener, before)
  Reflect.defineProperty(owner, name, { value, enumerable: !!replaced?.enumerable, configurable: true, writable: true })
  onUnhook(owner, restorer(name, value, replaced))
}
