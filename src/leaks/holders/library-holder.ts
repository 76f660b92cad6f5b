import { NONE } from '../heap/heap-graph.ts'
import { componentOf } from '../heap/landmarks.ts'
import type { Definition } from './definitions.ts'
import { keeperHolding, packageOf, type Keeper } from '../libraries.ts'
import { isCode, variableAt, type Trail } from './trail.ts'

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
function definitionOf({ heap, definitions, landmarks }: Trail, node: number) {
  if (isCode(heap, node)) return definitions.ofFunction(node)
  if (landmarks.mountedFibers.has(node)) return componentOf(heap, node) !== NONE && definitions.ofComponent(node)
  return heap.type(node) === 'object' && definitions.ofClass(node)
}

/** Returns undefined if the path from `start` on begins in the app's own code, or in code with no source map. */
export async function findLibraryHolder(trail: Trail, start: number): Promise<LibraryHolder | undefined> {
  const { heap, hops } = trail
  const written: { defined: Definition; node: number }[] = []
  for (const hop of hops.slice(start, -1)) {
    const variable = await variableAt(trail, hop)?.define()
    const isFunction = isCode(heap, hop.to)
    const value = await definitionOf(trail, hop.to)
    for (const defined of [variable, value]) if (defined && defined.location) written.push({ defined, node: hop.to })
    if (isFunction && value && value.location && !value.library) break
  }
  const known = written.find(({ defined }) => keeperHolding(defined.location!.url))
  const holder = known ?? written[0]
  if (!holder?.defined.library) return undefined
  const { url } = holder.defined.location!
  return { library: packageOf(url), keeper: keeperHolding(url), node: holder.node }
}
