/**
 * The object in which `React.lazy` keeps its loader, and later the module or the error. It is not a public React API.
 */
interface Payload {
  _status: number
}

const REJECTED = 2

const asDeclared = /* @__PURE__ */ new WeakMap<Payload, Payload>()

const payloadOf = (component: unknown) => (component as { _payload?: Payload } | undefined)?._payload

/** Saves the loader of a lazy component, because React discards the loader on the component's first render. */
export function keepLoader(component: unknown): void {
  const payload = payloadOf(component)
  if (payload && !asDeclared.has(payload)) asDeclared.set(payload, { ...payload })
}

export function hasFailed(component: unknown): boolean {
  return payloadOf(component)?._status === REJECTED
}

/** Makes a lazy component that failed to load ask for its chunk again. */
export function forgetFailure(component: unknown): void {
  const payload = payloadOf(component)!
  if (hasFailed(component)) Object.assign(payload, asDeclared.get(payload))
}
