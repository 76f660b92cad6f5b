import type { Definition, Definitions } from './definitions.ts'
import { NONE, type HeapGraph } from '../heap/heap-graph.ts'
import { isBrowserObject, isModuleScope, isScope, type Landmarks } from '../heap/landmarks.ts'
import type { Reference } from '../heap/retainer-search.ts'

/** A retainer path, with what is needed to read it. */
export interface RetainerPath {
  heap: HeapGraph
  landmarks: Landmarks
  definitions: Definitions
  references: Reference[]
}

const COLLECTIONS = new Set(['Map', 'WeakMap', 'Set', 'Array'])

export function isCollection(heap: HeapGraph, node: number): boolean {
  return heap.type(node) === 'object' && COLLECTIONS.has(heap.name(node))
}

/** Whether the node is a function, or a suspended `await` or generator. The engine's own continuations do not count. */
export function isCode(heap: HeapGraph, node: number): boolean {
  if (heap.type(node) === 'closure') return heap.position(node) !== undefined || heap.name(node) !== ''
  return heap.type(node) === 'object' && /^(Async)?Generator$/.test(heap.name(node))
}

/** The name of a browser object that a web developer would know, such as `window`, `WebSocket` or `<div>`. */
export function webName(heap: HeapGraph, node: number): string | undefined {
  if (!isBrowserObject(heap, node)) return undefined
  const name = heap.name(node).replace(/^Detached /, '')
  // Keep only the tag name: the attributes may contain the user's data, and they differ from visit to visit.
  const tag = /^<[\w-]+/.exec(name)
  if (tag) return `${tag[0]}>`
  if (/^Window\b/.test(name)) return 'window'
  if (name === 'HTMLDocument') return 'document'
  const internal = /::|^V8|^(InternalNode|EventListener|ScheduledAction)$|(Controller|Delegate|Registration)$/
  return internal.test(name) ? undefined : name
}

/**
 * The variable that a reference reads, if any. A `lasting` variable is at the top of a module or on the global object.
 */
export function variableAt({ heap, landmarks, definitions, references }: RetainerPath, reference: Reference) {
  const { from, edge } = reference
  const type = heap.edgeType(edge)
  if (isScope(heap, from) && (type === 'context' || (type === 'hidden' && definitions.isWritten(from)))) {
    // Webpack and Vitest turn each export into a getter of a plain object, so the scope of such a getter is treated as
    // a module's scope.
    const toClosure = references[references.indexOf(reference) - 2]
    const exported =
      toClosure !== undefined &&
      heap.edgeName(toClosure.edge).startsWith('get ') &&
      /^(Object|Module)$/.test(heap.name(toClosure.from))
    return {
      lasting: exported || isModuleScope(heap, landmarks, from),
      define: (): Promise<Definition> => definitions.ofVariable(from, edge),
    }
  }
  if (definitions.isExport(from)) return { lasting: true, define: () => definitions.ofExport(from) }
  if (type === 'property' && /^(Window|global)\b/.test(heap.name(from)) && !heap.edgeName(edge).startsWith('<symbol')) {
    return { lasting: true, define: async (): Promise<Definition> => ({ name: `globalThis.${heap.edgeName(edge)}` }) }
  }
  return undefined
}

/**
 * The tally ids of the open things that a path passes: first those from reference `start` on, then those before that
 * reference.
 */
export function talliesOn({ landmarks, references }: RetainerPath, start: number): number[] {
  const passed = [...references.slice(start), ...references.slice(0, start).reverse()].map(({ to }) => to)
  const marks = passed.flatMap((node) => landmarks.opened.get(node) ?? [])
  return marks.flatMap(({ tally, within }) => (within === NONE || passed.includes(within) ? tally : []))
}

/** Text from a heap comes from the page, so it is shortened to one line and cleared of terminal control characters. */
export function printable(text: string): string {
  const line = text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, ' ')
  return line.length > 80 ? `${line.slice(0, 79)}…` : line
}

export const quoted = (text: string) => `\`${printable(text)}\``
