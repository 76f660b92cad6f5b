/*
 * Keys for `Symbol.for`, under which a page's global object holds what other bundles, and the panel's evaluations, must
 * find. No listing of the page's globals shows them.
 */

import type { ReplaySetup } from '../recording/whole/replay-setup.ts'
import type { ArgsOf } from './methods.ts'
import { PROTOCOL_VERSION } from './protocol.ts'

/** Who inspects the page: the app, by a call of its own, or an attachment, which has a `stop` method. */
export const CLAIM = 'navscope.claim'

/** A WeakRef to the component that the `pickComponent` call last found. */
export const PICKED_COMPONENT = 'navscope.component'

/** The page's part in a whole recording or its replay. Only bundles of one protocol can share it. */
export const WHOLE_PAGE = `navscope.whole.${PROTOCOL_VERSION}`

/** The page's watch on the causes of navigations. Only bundles of one protocol can share it. */
export const PAGE_CAUSES = `navscope.causes.${PROTOCOL_VERSION}`

/** What a client that can run code before the page's own asks of that part. */
export const WHOLE_REQUEST = 'navscope.request'

export interface WholeRequest {
  records?: true
  replaySetup?: ReplaySetup | undefined
}

/** What a test that takes the steps itself asks of the page. */
export type ReplayerCall =
  | { method: 'aim'; args: ArgsOf<'aimStep'> }
  /** It gives true if the last click missed. */
  | { method: 'waitUntil'; time: number | undefined }
  | { method: 'seedRandom'; seed: string }
  | { method: 'end'; awaited: ArgsOf<'concludeStep'>['awaited'] }

/** Code that makes such a call. */
export const callingReplayer = (call: ReplayerCall) =>
  `globalThis[Symbol.for('${WHOLE_PAGE}')]?.callReplayer(JSON.parse(${JSON.stringify(JSON.stringify(call))}))`

export const IS_CLAIMED = `!!globalThis[Symbol.for('${CLAIM}')]`

/** Code for DevTools' console, whose `inspect` opens a function in Sources. */
export const REVEAL_COMPONENT = `((component) => void (component && inspect(component)))(globalThis[Symbol.for('${PICKED_COMPONENT}')]?.deref())`

/** Code that ends an attachment. It leaves alone an agent that the app started. */
export const DETACH = `void globalThis[Symbol.for('${CLAIM}')]?.stop?.()`

/** The attach script, made to do nothing in a frame, or in a page whose origin is not the one that the user asked for. */
export function attachingTo(origin: string | undefined, script: string): string {
  const isAsked =
    origin === undefined ? '/^https?:/.test(location.href)' : `location.origin === ${JSON.stringify(origin)}`
  // DevTools wraps an injected script in a function, whose end must not fall into the comment.
  return `if (window === top && ${isAsked}) {\n${script}\n}\n//# sourceURL=navscope://attach.js\n`
}
