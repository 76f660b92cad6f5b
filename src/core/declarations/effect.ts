/** An action outside the tree, such as opening a window, that a command can ask the host to perform. */
export interface Effect<Payload = void> {
  readonly name: string
  /** Pairs the effect with its handler, for the navigator's `effects`. */
  readonly handle: (handler: (payload: Payload) => unknown) => EffectHandler
}

/**
 * An effect's name with the host's handler for it. `faultIn` returns the reason to reject a payload, or undefined if
 * the payload is valid.
 */
export type EffectHandler = readonly [
  name: string,
  handler: (payload: never) => unknown,
  faultIn?: (payload: unknown) => string | undefined,
]

/** Declares an effect. */
export function effect<Payload = void>(name: string): Effect<Payload> {
  return { name, handle: (handler) => [name, handler] }
}

/** Asks the host to open a URL outside the app: in a new browser tab, or with `sameTab` in place of the app. */
export const openUrl = /* @__PURE__ */ effect<{ url: string; sameTab?: boolean }>('openUrl')

/** Asks the host to open a named window. */
export const openWindow = /* @__PURE__ */ effect<{ name: string; url?: string }>('openWindow')

/** Asks the host to close a named window. */
export const closeWindow = /* @__PURE__ */ effect<{ name: string }>('closeWindow')
