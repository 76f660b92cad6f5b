/*
 * Keys for `Symbol.for`. Under these symbols, a page's global object holds the values that other bundles and the
 * panel's evaluated code must find. Symbols do not appear in a listing of the page's globals.
 */

import type { ReplaySetup } from '../recording/whole/replay-setup.ts'
import type { ArgsOf } from './methods.ts'
import { PROTOCOL_VERSION } from './protocol.ts'

/** Holds who inspects the page: either the app, through its own call, or an attachment, which has a `stop` method. */
export const CLAIM = 'navscope.claim'

/** A WeakRef to the component that the `pickComponent` call last found. */
export const PICKED_COMPONENT = 'navscope.component'

/**
 * Holds the `WholePage`, which makes or replays a whole recording. Only bundles with the same protocol version can
 * share it.
 */
export const WHOLE_PAGE = `navscope.whole.${PROTOCOL_VERSION}`

/** Holds the page's watcher of navigation causes. Only bundles with the same protocol version can share it. */
export const PAGE_CAUSES = `navscope.causes.${PROTOCOL_VERSION}`

/** Holds a `WholeRequest` for the `WholePage`, set by a client that can run code before the page's own scripts. */
export const WHOLE_REQUEST = 'navscope.request'

export interface WholeRequest {
  records?: true
  replaySetup?: ReplaySetup | undefined
}

/** A call to the page's replayer from a test that performs the steps itself. */
export type ReplayerCall =
  | { method: 'aim'; args: ArgsOf<'aimStep'> }
  /** This call returns true if the last click missed its target. */
  | { method: 'waitUntil'; time: number | undefined }
  | { method: 'seedRandom'; seed: string }
  | { method: 'end'; awaited: ArgsOf<'concludeStep'>['awaited'] }

/** Returns the code that makes a `ReplayerCall` when it is evaluated in the page. */
export const callingReplayer = (call: ReplayerCall) =>
  `globalThis[Symbol.for('${WHOLE_PAGE}')]?.callReplayer(JSON.parse(${JSON.stringify(JSON.stringify(call))}))`

export const IS_CLAIMED = `!!globalThis[Symbol.for('${CLAIM}')]`

/** Code for DevTools' console, whose `inspect` opens a function in Sources. */
export const REVEAL_COMPONENT = `((component) => void (component && inspect(component)))(globalThis[Symbol.for('${PICKED_COMPONENT}')]?.deref())`

/** Code that ends an attachment. It leaves alone an agent that the app started. */
export const DETACH = `void globalThis[Symbol.for('${CLAIM}')]?.stop?.()`

/** Wraps the attach script so that it does nothing in a frame, or on an origin that the user did not ask for. */
export function attachingTo(origin: string | undefined, script: string): string {
  const isAsked =
    origin === undefined ? '/^https?:/.test(location.href)' : `location.origin === ${JSON.stringify(origin)}`
  // DevTools wraps an injected script in a function. The final newline keeps the end of that function out of the
  // `sourceURL` comment.
  return `if (window === top && ${isAsked}) {\n${script}\n}\n//# sourceURL=navscope://attach.js\n`
}
