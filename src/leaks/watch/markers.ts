/*
 * Markers label the page's objects so that they can be found in a heap snapshot. A marker is a property whose name is
 * built at run time, so no minifier changes it. A snapshot records it as the name of an edge.
 */

/** Starts the name of a property that holds a WeakRef to a survivor. The watcher's id and a serial number follow. */
export const SURVIVOR_MARKER = 'navscope:survivor:'
/** Starts the name of a property that holds a WeakRef to a running node's object. Its kind follows. */
export const RUNNING_MARKER = 'navscope:running:'
/** Starts the name of a property that holds a WeakRef to something that another router keeps on purpose. */
export const ROUTER_MARKER = 'navscope:router:'
/** Starts the name of a property that holds WeakRefs to a thing that a repeat has left open. Its tally's id follows. */
export const OPENED_MARKER = 'navscope:opened:'
export const TOOLING_MARKER = 'navscope:tooling'

/** The `Symbol.for` key of the `GrowthWatch` on a page's global object. */
export const GROWTH_WATCH = 'navscope.growth'
/** The size of the allocation that marks the start of a repeat in a heap profile. */
export const REPEAT_MARK_BYTES = 48_000

/** Labels an object as Navscope's own, so that what is held only through it is not blamed on the app. */
export function markAsTooling<T extends object>(object: T): T {
  return Object.defineProperty(object, TOOLING_MARKER, { value: object })
}

/**
 * Labels a router's own objects for as long as the result is kept. The objects may be frozen, so they are not changed.
 */
export function markAsRouters(objects: readonly object[]): object {
  return Object.fromEntries(objects.map((object, index) => [`${ROUTER_MARKER}${index}`, new WeakRef(object)]))
}

/** The `Symbol.for` key of the `PendingWork` on a page's global object. */
export const PENDING_WORK = 'navscope.pending'

/** The name of the growth watch's wrapper of `JSON.parse`. What is allocated in that wrapper belongs to its caller. */
export const PARSE_WRAPPER = 'parseForApp'
