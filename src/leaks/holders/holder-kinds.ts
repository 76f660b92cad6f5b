import type { Bystander } from '../heap/holds.ts'

/** What the app did that keeps a finished node's object alive. */
export type AppCause =
  | 'listener'
  | 'socket'
  | 'interval'
  | 'timeout'
  /** An interval or a timeout. Without the script's text, Chrome's heap does not show which. */
  | 'timer'
  | 'animation-frame'
  | 'observer'
  | 'request'
  | 'promise'
  | 'subscription'
  | 'callback'
  | 'cache'
  | 'list'
  | 'detached-dom'
  | 'variable'
  | 'running-node'
  | 'params'
  | 'component'
  | 'worker'
  | 'object-url'
  /** An element that is still in the document. */
  | 'element'
  | 'rule'
  | 'root'
  /** Memory that grows, and whose holder is unknown. */
  | 'data'
  | 'unknown'

/** Why an object survived. `shared` means that the object is a module's constant, which its node only used. */
export type Cause = AppCause | Bystander | 'shared'

export const HINTS: Record<Cause, string> = {
  listener:
    "Remove the listener in the effect's cleanup, or add it with a signal that aborts when the screen finishes.",
  socket: 'Close the connection or remove the handler when the screen finishes.',
  interval: 'Stop it with `clearInterval` or `clearTimeout` when the screen finishes.',
  timeout: 'It lets go when it fires. If that is long, call `clearTimeout` when the screen finishes.',
  timer: 'Call `clearInterval` or `clearTimeout` when the screen finishes.',
  'animation-frame': 'Call `cancelAnimationFrame` with the latest id when the screen finishes.',
  observer: 'Call `disconnect()` on the observer when the screen finishes.',
  request: 'It lets go when the response ends. To end it sooner, abort it when the screen finishes.',
  promise: 'A promise keeps its callbacks until it settles. Settle it, or wait on one that ends with the screen.',
  subscription: "Unsubscribe in the effect's cleanup, or when the screen finishes.",
  callback: 'Clear or cancel the callback when the screen finishes.',
  cache: "Delete the entry when the screen finishes, or cache plain data instead of the screen's objects.",
  list: 'Remove the item when its node finishes. A stack can be emptied without a pop for each screen.',
  'detached-dom': 'Drop the element when the screen finishes. One removed element keeps its whole tree.',
  variable: 'Clear the reference when the screen finishes.',
  'running-node': 'Clear the reference when the other node finishes, or keep its result instead of its objects.',
  params: 'Pass an id or plain data in params, not a live object.',
  component: 'Clear the state or ref when the screen finishes, or keep an id instead.',
  worker: 'Call `terminate()` on the worker when the screen finishes, or share one between visits.',
  'object-url': 'Call `URL.revokeObjectURL` when the screen finishes.',
  element: 'Call `remove()` on the element when the screen finishes.',
  rule: 'Call `deleteRule` when the screen finishes, or add each rule only once.',
  root: 'Call `root.unmount()` when the screen finishes. Until then none of its cleanups run.',
  data: 'Something lasting keeps what this function makes on each visit. Remove what is old, or bound how much is kept.',
  unknown: 'Follow the path, and clear the reference that should have ended with the screen.',
  error: 'The engine keeps each function on the call stack of an `Error`. That is harmless unless errors pile up.',
  router: 'The router keeps this for a while on purpose, in its cache or its history. Nothing to fix.',
  react: 'React lets go after a later render or focus change. Nothing to fix.',
  vue: 'Vue keeps the first element of each static part of a template. Nothing to fix.',
  browser: 'The browser keeps this for its own ends, such as undo or focus. Nothing to fix.',
  extension: 'Only a browser extension holds this. Nothing to fix.',
  driver: 'Only the test driver holds this. Nothing to fix.',
  console: 'Clearing the console, or disposing of the handle, lets go of it. Nothing to fix.',
  shared: 'It was made when its module ran, and is meant to last. Nothing to fix.',
  tooling: "Only Navscope's tooling holds this. Nothing to fix in the app.",
}

/** The advice for a variable that the user cannot clear, or that holds what a navigator's `start` returned. */
export const VARIABLE_HINTS = {
  library: 'Destroy what the screen made with this library. If it made nothing, and nothing grows, this is a cache.',
  model: `${HINTS.variable} To share a store on purpose, return \`{ store }\` from \`start\`.`,
}

export const BYSTANDER_NAMES: Record<Bystander, string> = {
  error: 'the call stack of an `Error`',
  router: 'the router',
  react: 'React',
  vue: 'Vue',
  browser: 'the browser',
  extension: 'a browser extension',
  driver: 'the test driver',
  console: "the DevTools console or a driver's handle",
  tooling: "Navscope's tooling",
}
