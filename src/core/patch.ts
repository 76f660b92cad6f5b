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
  /** The owner's property before the patch. Undefined if the owner inherited the function. */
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
    // If other code has since wrapped this patch, the proxy stays in place and only forwards calls, until that code's
    // patch is removed too.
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
 * Replaces `owner[key]`, so that each call of the method, or each `new` of the class, goes to `wrap`. The first
 * argument of `wrap` is the original function. Does nothing if the function is missing. Returns a function that undoes
 * the patch and does not keep `owner` alive. Patches may be undone in any order.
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

/** Combines several undo functions into one, which runs them in reverse order. A second call does nothing. */
export function undoAll(...undos: (() => void)[]): () => void {
  return () => {
    for (const undo of undos.splice(0).reverse()) undo()
  }
}
