import { NONE } from '../heap/heap-graph.ts'
import { componentOf, isStateSetter } from '../heap/landmarks.ts'
import type { Definition } from './definitions.ts'
import { keeperHolding, packageOf, type Keeper } from '../libraries.ts'
import { isCode, variableAt, type RetainerPath } from './retainer-path.ts'

/** A library that is the only holder of a survivor, or at least the first holder on the path. */
export interface LibraryHolder {
  library: ReturnType<typeof packageOf>
  /** Set if the library is known to hold objects on purpose. */
  keeper: Keeper | undefined
  /** The library's object on the path. A search that skips this object finds the survivor's other holders. */
  node: number
}

/**
 * For a fiber, returns its component's definition: the fiber's class is React's, but its contents are the component's.
 */
function definitionOf({ heap, definitions, landmarks }: RetainerPath, node: number) {
  if (isCode(heap, node)) return definitions.ofFunction(node)
  if (landmarks.mountedFibers.has(node)) return componentOf(heap, node) !== NONE && definitions.ofComponent(node)
  return heap.type(node) === 'object' && definitions.ofClass(node)
}

/** Returns undefined if the path from `start` to `end` begins in the app's own code, or in code with no source map. */
export async function findLibraryHolder(
  path: RetainerPath,
  start: number,
  end: number,
): Promise<LibraryHolder | undefined> {
  const { heap, references } = path
  const written: { defined: Definition; node: number }[] = []
  for (const reference of references.slice(start, Math.min(end, references.length - 1))) {
    const variable = await variableAt(path, reference)?.define()
    const isFunction = isCode(heap, reference.to)
    const value = await definitionOf(path, reference.to)
    for (const defined of [variable, value])
      if (defined && defined.location) written.push({ defined, node: reference.to })
    if (isFunction && value && value.location && !value.library) break
  }
  const known = written.find(({ defined }) => keeperHolding(defined.location!.url))
  const holder = known ?? written[0]
  if (!holder?.defined.library) return undefined
  const { url } = holder.defined.location!
  return { library: packageOf(url), keeper: keeperHolding(url), node: holder.node }
}

/**
 * A library's hook puts the library's store in the state of every component that calls the hook. If that store holds a
 * callback of a library, and no code of the app is on the rest of the path, then no component could clear the
 * reference. Returns the indexes of the references to the store's function and to that callback. A path with only one
 * function does not count, because that function may be the getter of a value that the app has stored.
 */
export async function findLibraryCallback(
  path: RetainerPath,
  start: number,
): Promise<[store: number, callback: number] | undefined> {
  const { heap, references, definitions } = path
  const functions: number[] = []
  for (let index = start; index < references.length - 1; index++) {
    const { to } = references[index]!
    const isSetter = isStateSetter(heap, to)
    const defined = await (isSetter
      ? definitions.ofComponent(heap.follow(to, 'bound_argument_0'))
      : definitionOf(path, to))
    if (!defined || !defined.location) continue
    if (!defined.library) return undefined
    if (isCode(heap, to) && !isSetter) functions.push(index)
  }
  return functions.length > 1 ? [functions[0]!, functions[1]!] : undefined
}
