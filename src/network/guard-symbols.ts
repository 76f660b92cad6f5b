/** The key for `Symbol.for` under which a page or a worker has the policy that the `guard` script enforces. */
export const GUARD_POLICY = 'navscope.policy'

/** The DevTools Protocol's binding through which that script tells of each request that it has held. */
export const GUARD_BINDING = '__navscopeHeld'

/** Code after which that script holds nothing. */
export const LIFT_GUARD = `globalThis[Symbol.for('${GUARD_POLICY}')] = undefined`
