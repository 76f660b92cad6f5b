/** The key for `Symbol.for` under which a page or a worker has the policy that the `guard` script enforces. */
export const GUARD_POLICY = 'navscope.policy'

/** The name of the DevTools Protocol binding through which the `guard` script reports each request that it holds. */
export const GUARD_BINDING = '__navscopeHeld'

/** Code that removes the policy, so that the `guard` script holds no more requests. */
export const LIFT_GUARD = `globalThis[Symbol.for('${GUARD_POLICY}')] = undefined`
