type Method = (...args: never[]) => unknown
type Bound<Original extends Method> = (...args: Parameters<Original>) => ReturnType<Original>

/** Sends the calls of a method to `wrap`. Returns the undo, which holds even if other code has wrapped it since. */
export function override<Key extends string, Owner extends Record<Key, Method>>(
  owner: Owner,
  key: Key,
  wrap: (original: Bound<Owner[Key]>, ...args: Parameters<Owner[Key]>) => ReturnType<Owner[Key]>,
): () => void {
  const original = owner[key]
  const call: Bound<Owner[Key]> = (...args) => Reflect.apply(original, owner, args) as ReturnType<Owner[Key]>
  let isOn = true
  const wrapper: Bound<Owner[Key]> = (...args) => (isOn ? wrap(call, ...args) : call(...args))
  Reflect.set(owner, key, wrapper)
  return () => {
    isOn = false
    if (Reflect.get(owner, key) === (wrapper as unknown)) owner[key] = original
  }
}
