export type Method = (...args: never[]) => unknown
type Bound<Original extends Method> = (...args: Parameters<Original>) => ReturnType<Original>

/**
 * Replaces a method, if there is one, with what `wrap` makes of it. Returns the undo, which holds even if other code
 * has wrapped it since.
 */
export function wrapMethod<Key extends string, Owner extends Record<Key, Method>>(
  owner: Owner,
  key: Key,
  wrap: (original: Owner[Key]) => Owner[Key],
): () => void {
  const original = owner[key]
  if (!original) return () => {}
  let current = wrap(original)
  function wrapper(this: unknown, ...args: never[]): unknown {
    return Reflect.apply(current, this, args)
  }
  // Node's `promisify` looks for a property of the original.
  Reflect.set(owner, key, Object.setPrototypeOf(wrapper, original))
  return () => {
    current = original
    if (owner[key] === wrapper) owner[key] = original
  }
}

/** `wrapMethod` for a method of one object: sends its calls to `wrap`, with the original bound to that object. */
export function override<Key extends string, Owner extends Record<Key, Method>>(
  owner: Owner,
  key: Key,
  wrap: (original: Bound<Owner[Key]>, ...args: Parameters<Owner[Key]>) => ReturnType<Owner[Key]>,
): () => void {
  return wrapMethod(owner, key, (original) => {
    const call: Bound<Owner[Key]> = (...args) => Reflect.apply(original, owner, args) as ReturnType<Owner[Key]>
    const wrapped: Bound<Owner[Key]> = (...args) => wrap(call, ...args)
    return wrapped as Method as Owner[Key]
  })
}

/** The same for a class of the page's: `wrap` gets each `new`, with the function that really makes the object. */
export function wrapConstructor(name: string, wrap: (make: () => object, args: unknown[]) => object): () => void {
  const original = Reflect.get(globalThis, name) as (new (...args: unknown[]) => object) | undefined
  if (!original) return () => {}
  let current = wrap
  const proxy = new Proxy(original, {
    construct: (target, args: unknown[], made) => current(() => Reflect.construct(target, args, made) as object, args),
  })
  Reflect.set(globalThis, name, proxy)
  return () => {
    current = (make) => make()
    if (Reflect.get(globalThis, name) === proxy) Reflect.set(globalThis, name, original)
  }
}
