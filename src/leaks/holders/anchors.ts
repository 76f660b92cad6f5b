// A retainer path runs from long-lived objects to objects that should have been collected. An *anchor* is a reference
// from something that is known to be long-lived: a module's variable, a running node, a mounted component, or the
// browser's reference to a callback. The fault is at or after the last anchor.
import { NONE } from '../heap/heap-graph.ts'
import { isFakeTimer } from '../heap/holds.ts'
import { isBrowserObject } from '../heap/landmarks.ts'
import type { Reference } from '../heap/retainer-search.ts'
import { isCode, variableAt, webName, type RetainerPath } from './retainer-path.ts'

type Anchor = 'callback' | 'variable' | 'running' | 'params' | 'component'

export function anchorAt(path: RetainerPath, reference: Reference): Anchor | undefined {
  const { heap, landmarks } = path
  const { from, edge, to } = reference
  if (heap.edgeType(edge) === 'property') {
    const name = heap.edgeName(edge)
    if (name === '_onTimeout' || name === '_timerArgs' || isFakeTimer(heap, from)) return 'callback'
    if (name === 'params' && heap.follow(from, 'route') !== NONE) return 'params'
  } else if (isBrowserObject(heap, from) && heap.edgeType(edge) === 'element') {
    if (heap.type(to) === 'closure' || heap.name(to) === 'Promise') return 'callback'
    if (/^V8|ScheduledAction$/.test(heap.name(from)) && heap.type(to) === 'object') return 'callback'
  }
  if (landmarks.running.has(from)) return 'running'
  if (landmarks.mountedFibers.has(from)) return 'component'
  return variableAt(path, reference)?.lasting ? 'variable' : undefined
}

/** The references from the browser's own objects that lead up to reference `index`, nearest first. */
export function browserReferencesTo({ heap, references }: RetainerPath, index: number): Reference[] {
  const outside = references.findLastIndex((reference, at) => at <= index && !isBrowserObject(heap, reference.from))
  return references.slice(outside + 1, index + 1).reverse()
}

/**
 * Returns the path up to where the fault can lie, and the index of the last anchor on that part, or 0 if it has none.
 *
 * Nobody has to take the handlers off a removed element, so a path that goes on to such a handler ends at the element.
 * The exception is the app's own handler on the very element that is held, which may be serving as an event bus.
 */
export async function findStretchAtFault(whole: RetainerPath): Promise<{ path: RetainerPath; start: number }> {
  const { heap, references, definitions } = whole
  const last = references.findLastIndex((reference) => anchorAt(whole, reference))
  const uncut = { path: whole, start: Math.max(last, 0) }
  const start = references.findLastIndex(
    (reference, at) => at <= last && anchorAt(whole, reference) && !isOnRemovedElement(whole, at),
  )
  if (start < 0) return uncut
  const removed = references.findIndex(({ to }, index) => index >= start && heap.isDetached(to))
  const handler = references.findIndex(({ to }, index) => index > removed && isCode(heap, to))
  if (removed < 0 || handler < 0) return uncut

  const elements = references.slice(removed, handler).filter(({ to }) => heap.isDetached(to) && webName(heap, to))
  if (elements.length < 2) {
    const functions = references.slice(handler).filter(({ to }) => isCode(heap, to))
    const defined = await Promise.all(functions.map(({ to }) => definitions.ofFunction(to)))
    if (!defined.every(({ library }) => library)) return uncut
  }
  return { path: { ...whole, references: references.slice(0, removed + 1) }, start }
}

/**
 * Whether the browser holds this callback for a removed element, as a listener of it or an observer that watches it.
 */
const isOnRemovedElement = (path: RetainerPath, index: number) =>
  browserReferencesTo(path, index).some(({ from }) => path.heap.isDetached(from))
