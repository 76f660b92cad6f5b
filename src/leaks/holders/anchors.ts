// A retainer path runs from long-lived objects to objects that should have been collected. An *anchor* is a hop from
// something that is known to be long-lived: a module's variable, a running node, a mounted component, or the browser's
// reference to a callback. The fault is at or after the last anchor.
import { NONE } from '../heap/heap-graph.ts'
import { isFakeTimer } from '../heap/holds.ts'
import { isBrowserObject } from '../heap/landmarks.ts'
import type { Hop } from '../heap/retainer-search.ts'
import { isCode, variableAt, webName, type Trail } from './trail.ts'

type Anchor = 'callback' | 'variable' | 'running' | 'params' | 'component'

export function anchorAt(trail: Trail, hop: Hop): Anchor | undefined {
  const { heap, landmarks } = trail
  const { from, edge, to } = hop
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
  return variableAt(trail, hop)?.lasting ? 'variable' : undefined
}

/** The hops from the browser's own objects that lead up to hop `index`, nearest first. */
export function browserHopsTo({ heap, hops }: Trail, index: number): Hop[] {
  const outside = hops.findLastIndex((hop, at) => at <= index && !isBrowserObject(heap, hop.from))
  return hops.slice(outside + 1, index + 1).reverse()
}

/**
 * Returns the path up to where the fault can lie, and the index of the last anchor on that part, or 0 if it has none.
 *
 * Nobody has to take the handlers off a removed element, so a path that goes on to such a handler ends at the element.
 * The exception is the app's own handler on the very element that is held, which may be serving as an event bus.
 */
export async function findStretchAtFault(whole: Trail): Promise<{ trail: Trail; start: number }> {
  const { heap, hops, definitions } = whole
  const last = hops.findLastIndex((hop) => anchorAt(whole, hop))
  const uncut = { trail: whole, start: Math.max(last, 0) }
  const start = hops.findLastIndex((hop, at) => at <= last && anchorAt(whole, hop) && !isOnRemovedElement(whole, at))
  if (start < 0) return uncut
  const removed = hops.findIndex(({ to }, index) => index >= start && heap.isDetached(to))
  const handler = hops.findIndex(({ to }, index) => index > removed && isCode(heap, to))
  if (removed < 0 || handler < 0) return uncut
  // A function that comes before the element is the suspect in any case, unless a later listener is taken for an anchor.
  if (start === uncut.start && hops.slice(start, removed).some(({ to }) => isCode(heap, to))) return uncut

  const elements = hops.slice(removed, handler).filter(({ to }) => heap.isDetached(to) && webName(heap, to))
  const functions = hops.slice(handler).filter(({ to }) => isCode(heap, to))
  const defined = await Promise.all(functions.map(({ to }) => definitions.ofFunction(to)))
  if (elements.length < 2 && !defined.every(({ library }) => library)) return uncut
  return { trail: { ...whole, hops: hops.slice(0, removed + 1) }, start }
}

function isOnRemovedElement(trail: Trail, index: number): boolean {
  const target = browserHopsTo(trail, index).find(({ from }) => webName(trail.heap, from))
  return target !== undefined && trail.heap.isDetached(target.from)
}
