import { anchorAt, browserReferencesTo } from './anchors.ts'
import type { AppCause } from './holder-kinds.ts'
import type { Definition } from './definitions.ts'
import { NONE } from '../heap/heap-graph.ts'
import { isFakeTimer } from '../heap/holds.ts'
import { componentOf, isBrowserObject, isObject, isPlainObject } from '../heap/landmarks.ts'
import type { Reference } from '../heap/retainer-search.ts'
import type { SourceLocation } from '../../source-maps/scripts.ts'
import { findLibraryCallback } from './library-holder.ts'
import { isCode, isCollection, printable, quoted, variableAt, webName, type RetainerPath } from './retainer-path.ts'

/** The reference on a retainer path that should not exist. */
export interface Suspect {
  cause: AppCause
  /** Completes "held by …". */
  holder: string
  signature: string
  location: SourceLocation | undefined
  /** The index of the reference to mark as the suspect. */
  index: number
  /** The index of the first reference that is worth showing. */
  start: number
}

/** Property names that hold subscribers. An emitter with one subscriber often stores it directly, without a list. */
const SUBSCRIBERS = /(events|listeners|subscribers|handlers|observers)$/i

/**
 * Finds the suspect on a path whose last anchor is at `start`. The suspect is that anchor, or a promise or subscription
 * after it.
 */
export async function findSuspect(path: RetainerPath, start: number): Promise<Suspect> {
  const { heap, references } = path
  const anchor = anchorAt(path, references[start]!)
  if (anchor === 'callback') return browserCallback(path, start)
  const ofLibrary = anchor === 'component' && (await findLibraryCallback(path, start))
  if (ofLibrary) return blameCode(path, ...ofLibrary, 'callback', 'a stored callback')
  const after = (matches: (reference: Reference, index: number) => boolean) =>
    references.findIndex((reference, index) => index >= start && matches(reference, index))

  const promise = after(({ from }) => heap.name(from) === 'Promise')
  if (promise >= 0 && after(({ to }, index) => index >= promise && isCode(heap, to)) >= 0) {
    return blameCode(path, start, promise, 'promise', "a pending promise's callback")
  }
  const stored = after(({ to }) => isCode(heap, to))
  if (stored >= 0 && stored < references.length - 1) {
    const listed = ({ from, edge }: Reference) => isCollection(heap, from) || SUBSCRIBERS.test(heap.edgeName(edge))
    if (anchor !== 'component' && references.slice(start, stored + 1).some(listed)) {
      return blameCode(path, start, stored, 'subscription', "a subscription's callback")
    }
    // Look for a collection in a function's scope, as in a module that a bundler wrapped or a store made by a factory.
    const variable = references.findLastIndex(
      (reference) => variableAt(path, reference) && isCollection(heap, reference.to),
    )
    if (variable > stored) {
      const subscriber = after(({ to }, index) => index > variable && isCode(heap, to))
      if (subscriber < 0) return blameVariable(path, variable)
      return blameCode(path, variable, subscriber, 'subscription', "a subscription's callback")
    }
    if (anchor !== 'component') return blameCode(path, start, stored, 'callback', 'a stored callback')
  }
  switch (anchor) {
    case 'variable':
      return blameVariable(path, start)
    case 'running':
      return blameRunningNode(path, start)
    case 'params':
      return blameParams(path, start)
    case 'component':
      return blameComponent(path, start)
    case undefined:
      return blameLastHolder(path)
  }
}

/**
 * A signature consists of the kind of holder, the file's name and the names in the source. It has no line, folder,
 * hash, route or minified name, so nearby edits, rebuilds and the build mode do not change it. Without a source map, a
 * signature is only as stable as the bundle's names.
 */
function sign(sort: string, { location, within, name }: Definition) {
  const file = location ? fileInSignature(location) : ''
  const names = [within, name ?? '(anonymous)'].filter((part) => part !== undefined)
  // Minified names are not unique, so in minified code only the position keeps two causes apart.
  const minified = location && !location.mapped && [within, name].every((part) => (part?.length ?? 0) <= 2)
  const position = minified ? `@${location.line}:${location.column}` : ''
  return `${sort}:${file && `${file}#`}${names.map(printable).join('.')}${position}`
}

/** A file's name without a bundle's hash. For an `index` file, the folder's name is included. */
export function fileInSignature({ file, mapped }: Pick<SourceLocation, 'file' | 'mapped'>): string {
  const folders = file.split('/')
  const name = folders.pop()!
  if (!mapped) return printable(name.replace(/[.-](?=[\w-]*[A-Z\d])[\w-]{8,20}(?=\.js$)/, ''))
  return printable(/^index\.\w+$/.test(name) && folders.length > 0 ? `${folders.pop()}/${name}` : name)
}

/** Blames the first function from `first` on that is the user's own, since a library may have wrapped it. */
async function blameCode(
  path: RetainerPath,
  start: number,
  first: number,
  cause: AppCause,
  what: string,
  sort?: string,
) {
  const { heap, references, definitions } = path
  const indexes = references.flatMap(({ to }, index) => (index >= first && isCode(heap, to) ? [index] : []))
  const candidates = await Promise.all(indexes.map((index) => definitions.ofFunction(references[index]!.to)))
  const own = candidates.findIndex(({ location, library }) => location && !library)
  const index = indexes[Math.max(own, 0)] ?? first
  let defined = candidates[own]
  if (!defined) {
    // No function on the path is the user's, as with `subscribe(setState)`. Blame the component or class that is held.
    const held = references.at(-1)!.to
    const owner = await (componentOf(heap, held) === NONE ? definitions.ofClass(held) : definitions.ofComponent(held))
    defined = owner.location ? { ...owner, within: owner.name, name: undefined } : (candidates[0] ?? owner)
  }
  const { name, within, location } = defined
  const holder = name ? `${what} ${quoted(name)}` : within ? `${what} in ${quoted(within)}` : what
  return { cause, holder, signature: sign(sort ?? cause, defined), location, index, start }
}

const SOCKETS = /^(WebSocket|EventSource|BroadcastChannel|MessagePort|RTCDataChannel|Worker)$/

async function browserCallback(path: RetainerPath, index: number): Promise<Suspect> {
  const { heap, references, definitions } = path
  const { from, to } = references[index]!
  const chain = browserReferencesTo(path, index)
  const passes = (pattern: RegExp, depth = 4) =>
    chain.slice(0, depth).some((reference) => pattern.test(heap.name(reference.from)))
  const known = chain.findIndex((reference) => webName(heap, reference.from))
  const target = known < 0 ? undefined : webName(heap, chain[known]!.from)
  const start = Math.max(0, known < 0 ? index : index - known - 1)
  const blame = (cause: AppCause, what: string, sort?: string) => blameCode(path, start, index, cause, what, sort)

  if (heap.name(to) === 'Promise') {
    const request = passes(/Fetch|Response|BodyConsumer|BodyStream/, 8)
    return request
      ? blameCode(path, index, index, 'request', "a pending request's callback", 'promise')
      : blameCode(path, index, index, 'promise', "a pending promise's callback")
  }
  if (isFakeTimer(heap, from)) {
    const isFrame = heap.name(heap.follow(from, 'type')) === 'AnimationFrame'
    return isFrame
      ? blameCode(path, index, index, 'animation-frame', "an animation frame's callback")
      : blameTimer(path, index, 'timer')
  }
  if (!isBrowserObject(heap, from)) {
    // Node's timers show whether they repeat: `_repeat` is null for a timeout.
    const repeat = heap.follow(from, '_repeat')
    const once = repeat !== NONE && heap.type(repeat) !== 'number' && /null|Oddball/.test(heap.name(repeat))
    return blameTimer(path, index, once ? 'timeout' : 'interval')
  }
  const startAt = (pattern: RegExp) =>
    Math.max(0, index - 1 - chain.findIndex((reference) => pattern.test(heap.name(reference.from))))
  if (passes(/(DOMTimer|ScheduledAction)$/))
    return { ...(await blameTimer(path, index, 'timer')), start: startAt(/DOMTimer$/) }
  if (passes(/FrameRequestCallback/)) {
    return blameCode(path, startAt(/FrameRequestCallback/), index, 'animation-frame', "an animation frame's callback")
  }
  const observer = /^V8(\w+?)ObserverCallback$|^V8(Mutation)Callback$/.exec(heap.name(from))
  if (observer) {
    const name = `${observer[1] ?? observer[2]}Observer`
    return blame('observer', `${/^[AEIOU]/.test(name) ? 'an' : 'a'} ${printable(name)}'s callback`)
  }
  if (!passes(/Event(Listener|Handler)/)) return blame('callback', "the browser's hold on the callback")
  if (target === 'XMLHttpRequest') return blame('request', "a pending request's callback")
  if (target && SOCKETS.test(target))
    return blame('socket', `${target === 'EventSource' ? 'an' : 'a'} ${target}'s handler`)
  const calls = await definitions.registrationsOf(to)
  const events = new Set(calls.filter(({ callee }) => callee === 'addEventListener').map(({ event }) => event))
  const [event] = events.size === 1 ? events : []
  const what = `${target ? `${quoted(target)}'s` : 'some'} ${event ? quoted(event) : 'event'} listener`
  return blame('listener', what, event ? `listener(${printable(event)})` : 'listener')
}

/** If the heap does not show whether a timer is an interval or a timeout, the call that registered the callback may. */
async function blameTimer(path: RetainerPath, index: number, known: 'interval' | 'timeout' | 'timer') {
  const calls = await path.definitions.registrationsOf(path.references[index]!.to)
  const timeouts = calls.filter(({ callee }) => callee === 'setTimeout')
  const blame = (cause: AppCause, what: string) => blameCode(path, index, index, cause, what, 'timer')
  if (known === 'interval' || (known === 'timer' && calls.some(({ callee }) => callee === 'setInterval'))) {
    return blame('interval', "an interval's callback")
  }
  if (timeouts.some(({ repeats }) => repeats)) return blame('interval', "a repeating timeout's callback")
  if (known === 'timeout' || timeouts.length > 0) return blame('timeout', "a pending timeout's callback")
  return blame('timer', "a timer's callback")
}

/**
 * The name of the property that a reference reads. Returns undefined if it looks like a dictionary key, which differs
 * between entries.
 */
function fieldAt({ heap, references }: RetainerPath, index: number, evenOfPlainObject = false) {
  const reference = references[index]
  if (!reference || heap.edgeType(reference.edge) !== 'property') return undefined
  const name = heap.edgeName(reference.edge)
  if (!isPlainObject(heap, reference.from)) return name
  return /^[a-z_$]+$/i.test(name) && (evenOfPlainObject || isCollection(heap, reference.to)) ? name : undefined
}

async function blameVariable(path: RetainerPath, index: number): Promise<Suspect> {
  const { heap, references } = path
  const defined = await variableAt(path, references[index]!)!.define()
  const field = fieldAt(path, index + 1)
  const name = field === undefined ? defined.name! : `${defined.name}.${field}`
  const value = references[field === undefined ? index : index + 1]!.to
  const container = isCollection(heap, value) ? heap.name(value) : 'variable'
  const holder = `the ${container === 'Array' ? 'array' : container} ${quoted(name)}`
  const found = { signature: sign('variable', { ...defined, name }), location: defined.location, index, start: index }
  if (heap.isDetached(references.at(-1)!.to))
    return { ...found, cause: 'detached-dom', holder: `${holder}, as removed DOM` }
  return {
    ...found,
    holder,
    cause: container === 'variable' ? container : container.endsWith('Map') ? 'cache' : 'list',
  }
}

async function blameRunningNode(path: RetainerPath, index: number): Promise<Suspect> {
  const { from } = path.references[index]!
  const kind = path.landmarks.running.get(from)!
  const defined = await path.definitions.ofClass(from)
  const name = [defined.name ?? kind, fieldAt(path, index, true)].filter(Boolean).join('.')
  return {
    cause: 'running-node',
    holder: `${quoted(name)}, in the ${kind} of a running node`,
    signature: sign('running-node', { ...defined, name }),
    location: defined.location,
    index,
    start: Math.max(0, index - 1),
  }
}

function blameParams(path: RetainerPath, start: number): Suspect {
  const { heap, references } = path
  const route = heap.follow(references[start]!.from, 'route')
  const node = heap.type(route) === 'string' ? `the node ${quoted(heap.name(route))}` : 'another node'
  const name = ['params', fieldAt(path, start + 1, true)].filter(Boolean).join('.')
  const index = Math.min(start + 1, references.length - 1)
  const signature = sign('params', { name })
  return { cause: 'params', holder: `${quoted(name)} of ${node}`, signature, location: undefined, index, start }
}

async function blameComponent({ heap, references, definitions }: RetainerPath, index: number): Promise<Suspect> {
  let fiber = references[index]!.from
  const seen = new Set<number>()
  // Props are passed down to DOM elements, which have no source location, so go up to the nearest component.
  while (componentOf(heap, fiber) === NONE && isObject(heap, heap.follow(fiber, 'return')) && !seen.has(fiber)) {
    seen.add(fiber)
    fiber = heap.follow(fiber, 'return')
  }
  const defined = await definitions.ofComponent(fiber)
  const part = heap.edgeName(references[index]!.edge).endsWith('Props') ? 'the props' : 'the state or a ref'
  return {
    cause: 'component',
    holder: `${part} of ${defined.name ? `the mounted component ${quoted(defined.name)}` : 'a mounted component'}`,
    signature: sign('component', defined),
    location: defined.location,
    index,
    start: Math.max(0, index - 1),
  }
}

async function blameLastHolder(path: RetainerPath): Promise<Suspect> {
  const { heap, references, definitions } = path
  const variable = references.findLastIndex((reference) => variableAt(path, reference))
  if (variable >= 0) return blameVariable(path, variable)
  const index = references.length - 1
  const named = references.findLast(({ from }) => heap.type(from) === 'object' || webName(heap, from))?.from
  const browserName = named === undefined ? 'the engine' : webName(heap, named)
  const defined = browserName ? { name: browserName } : await definitions.ofClass(named!)
  const holder = defined.name ? quoted(defined.name) : 'an object'
  return { cause: 'unknown', holder, signature: sign('unknown', defined), location: defined.location, index, start: 0 }
}
