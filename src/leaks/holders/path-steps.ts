import type { Definition } from './definitions.ts'
import { NONE } from '../heap/heap-graph.ts'
import { componentOf, isBrowserObject, isScope, isStateSetter } from '../heap/landmarks.ts'
import type { Reference } from '../heap/retainer-search.ts'
import type { SourceLocation } from '../../source-maps/scripts.ts'
import { isCode, isCollection, quoted, variableAt, webName, type RetainerPath } from './retainer-path.ts'

/** One line of a retainer path. Each step is held by the one before. */
export interface PathStep {
  /** Plain text, with names in backticks: "variable `cache`: a Map". */
  text: string
  /** True for the reference that should not exist. Exactly one step of an app's leak is the suspect. */
  suspect: boolean
  location?: SourceLocation
}

const MAX_STEPS = 24

/** Describes the references from `start` on, leaving out scopes, hash tables and the browser's internal objects. */
export async function describePath(path: RetainerPath, start: number, suspect = NONE): Promise<PathStep[]> {
  const { heap, references } = path
  const steps: PathStep[] = []
  let via: Words | undefined
  let marked = false
  for (let index = start; index < references.length; index++) {
    const reference = references[index]!
    marked ||= index === suspect
    via ??= await describeReference(path, reference)
    const value = await describeValue(path, reference.to)
    if (!value && index < references.length - 1) continue
    // The way through a tree of removed elements tells nothing, so only its ends are shown.
    const isInTree =
      !via &&
      !marked &&
      [reference.from, reference.to, references[index + 1]?.to ?? NONE].every((node) => heap.isDetached(node))
    if (isInTree) continue
    const what = value?.text ?? quoted(heap.name(reference.to))
    const location = isCode(heap, reference.to)
      ? (value?.location ?? via?.location)
      : (via?.location ?? value?.location)
    steps.push({ text: via ? `${via.text}: ${what}` : what, suspect: marked, ...(location && { location }) })
    via = undefined
    marked = false
  }
  if (steps.length <= MAX_STEPS) return steps
  const kept = (step: PathStep, index: number) =>
    step.suspect || index < MAX_STEPS / 2 || index >= steps.length - MAX_STEPS / 2
  return steps.flatMap((step, index) => {
    if (kept(step, index)) return [step]
    return kept(steps[index - 1]!, index - 1) ? [{ text: '…', suspect: false }] : []
  })
}

interface Words {
  text: string
  location?: SourceLocation | undefined
}

async function describeReference(path: RetainerPath, reference: Reference): Promise<Words | undefined> {
  const { heap } = path
  const variable = await variableAt(path, reference)?.define()
  if (variable) return { text: `variable ${quoted(variable.name!)}`, location: variable.location }
  const name = heap.edgeName(reference.edge)
  if (name.startsWith('<symbol Window#')) return undefined
  // React ends its keys on DOM nodes with a random suffix.
  if (heap.edgeType(reference.edge) === 'property')
    return { text: `property ${quoted(name.replace(/(?<=^__react\w+)\$.*/, ''))}` }
  if (name.includes('pair in WeakMap') && heap.type(reference.from) !== 'array')
    return { text: 'as a WeakMap key, its value' }
  if (name.endsWith('DevTools console')) return { text: 'the console' }
  if (name === 'bound_this' || name.startsWith('bound_argument')) return { text: 'bound to' }
  return isCollection(heap, reference.from) ? { text: 'entry' } : undefined
}

async function describeValue({ heap, landmarks, definitions }: RetainerPath, node: number): Promise<Words | undefined> {
  const named = (what: string, anonymous: string, { name, location, library }: Definition) => ({
    text: name ? `${what} ${quoted(name)}` : anonymous,
    location: library ? undefined : location,
  })
  if (isCode(heap, node)) {
    if (isStateSetter(heap, node)) return { text: 'a React state setter' }
    if (heap.name(node) === 'native_bind')
      return named('bound function', 'a bound function', await definitions.ofFunction(node))
    const what = heap.type(node) === 'closure' ? 'function' : 'a suspended call of'
    return named(what, 'an anonymous function', await definitions.ofFunction(node))
  }
  if (isBrowserObject(heap, node)) {
    const name = webName(heap, node)
    if (heap.name(node).endsWith('DOMTimer')) return { text: 'a timer' }
    if (heap.name(node) === 'V8FrameRequestCallback') return { text: 'an animation frame request' }
    if (heap.name(node) === 'EventListener') return { text: 'an event listener' }
    if (heap.name(node).endsWith('UndoStack')) return { text: 'the undo stack' }
    return name === undefined ? undefined : { text: `${heap.isDetached(node) ? 'removed ' : ''}${quoted(name)}` }
  }
  if (heap.type(node) !== 'object' || isScope(heap, node) || heap.name(node).startsWith('system /')) return undefined
  if (/^Window\b/.test(heap.name(node))) return { text: '`window`' }
  if (isCollection(heap, node)) return { text: heap.name(node) === 'Array' ? 'an array' : `a ${heap.name(node)}` }
  if (heap.follow(node, 'childLanes') !== NONE) {
    if (componentOf(heap, node) === NONE) return { text: 'a React fiber' }
    return named('component', 'a component', await definitions.ofComponent(node))
  }
  const words = named('an instance of', 'an object', await definitions.ofClass(node))
  const running = landmarks.running.get(node)
  return running ? { ...words, text: `${words.text}, the ${running} of a running node` } : words
}
