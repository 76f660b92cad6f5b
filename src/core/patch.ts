type Callable = (...args: never[]) => unknown

/** A function's own type, or for a class the type of a function that makes an instance. */
type Call<Original> = Original extends (...args: infer Args) => infer Result
  ? (...args: Args) => Result
  : Original extends new (...args: infer Args) => infer Made
    ? (...args: Args) => Made
    : never

type Wrap<Owner, Original extends Callable> = (
  this: Owner,
  original: Original,
  ...args: Parameters<Original>
) => ReturnType<Original>

interface Layer {
  /** Undefined once the patch is undone. */
  wrap: Callable | undefined
  /** What the owner had before. Undefined if the owner inherited the function. */
  replaced: PropertyDescriptor | undefined
}

const layers = new WeakMap<object, Layer>()

function proxyFor(original: Callable, layer: Layer): Callable {
  const run = (call: (...args: unknown[]) => unknown, self: unknown, args: unknown[]): unknown =>
    layer.wrap ? Reflect.apply(layer.wrap, self, [call, ...args]) : call(...args)
  const proxy: Callable = new Proxy(original, {
    apply: (target, self, args) => run((...given) => Reflect.apply(target, self, given), self, args),
    construct: (target, args, made) =>
      run((...given) => Reflect.construct(target, given, made === proxy ? target : made), undefined, args) as object,
  })
  layers.set(proxy, layer)
  return proxy
}

function undoFor(ownerRef: WeakRef<object>, key: PropertyKey, layer: Layer): () => void {
  return () => {
    layer.wrap = undefined
    const owner = ownerRef.deref()
    // A patch that other code has wrapped since stays in place, and passes calls on, until that code's patch has gone.
    while (owner) {
      const top = layers.get(Object.getOwnPropertyDescriptor(owner, key)?.value as object)
      if (!top || top.wrap) return
      const isRestored = top.replaced
        ? Reflect.defineProperty(owner, key, top.replaced)
        : Reflect.deleteProperty(owner, key)
      if (!isRestored) return
    }
  }
}

/**
 * Sends each call of a method, and each `new` of a class, to `wrap`, which gets the original first. A function that is
 * missing stays missing. Returns the undo. Patches may be undone in any order, and an undo does not keep its owner alive.
 */
export function patch<Owner extends object, Key extends keyof Owner>(
  owner: Owner | undefined,
  key: Key,
  wrap: Wrap<Owner, Call<Owner[Key]>>,
): () => void {
  const original: unknown = owner?.[key]
  if (!owner || typeof original !== 'function') return () => {}
  const layer = { wrap, replaced: Object.getOwnPropertyDescriptor(owner, key) }
  const value = proxyFor(original as Callable, layer)
  const enumerable = !!layer.replaced?.enumerable
  Reflect.defineProperty(owner, key, { value, enumerable, configurable: true, writable: true })
  return undoFor(new WeakRef(owner), key, layer)
}

/** One undo for several. The last is undone first, and a second call does nothing. */
export function undoAll(...undos: (() => void)[]): () => void {
  return () => {
    for (const undo of undos.splice(0).reverse()) undo()
  }
}
