import { NONE } from '../heap/heap-graph.ts'
import { componentOf } from '../heap/landmarks.ts'
import type { Definition } from './definitions.ts'
import { keeperHolding, packageOf, type Keeper } from '../libraries.ts'
import { isCode, variableAt, type Trail } from './trail.ts'

/** A library that holds a survivor by itself, or at least is the first to hold it. */
export interface LibraryHolder {
  library: ReturnType<typeof packageOf>
  /** Set if it is known to do so on purpose. */
  keeper: Keeper | undefined
  /** Its object on the path. A search that leaves that out finds who else holds the survivor. */
  node: number
}

/** A fiber's class is React's, but what it holds is its component's. */
function definitionOf({ heap, definitions, landmarks }: Trail, node: number) {
  if (isCode(heap, node)) return definitions.ofFunction(node)
  if (landmarks.mountedFibers.has(node)) return componentOf(heap, node) !== NONE && definitions.ofComponent(node)
  return heap.type(node) === 'object' && definitions.ofClass(node)
}

/** Undefined if the path from `start` on begins in own code, or in code that no source map tells of. */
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
