import type { Definition } from './definitions.ts'
import { keeperHolding, packageOf, type Keeper } from './libraries.ts'
import { isCode, variableAt, type Trail } from './trail.ts'

/** A library that holds a survivor by itself, or at least is the first to hold it. */
export interface LibraryHolder {
  library: ReturnType<typeof packageOf>
  /** Set if it is known to do so on purpose. */
  keeper: Keeper | undefined
  /** Its object on the path. A search that leaves that out finds who else holds the survivor. */
  node: number
}

/** Undefined if the path from `start` on begins in own code, or in code that no source map tells of. */
export async function findLibraryHolder(trail: Trail, start: number): Promise<LibraryHolder | undefined> {
  const { heap, hops, definitions } = trail
  const written: { defined: Definition; node: number }[] = []
  for (const hop of hops.slice(start, -1)) {
    const variable = await variableAt(trail, hop)?.define()
    const isFunction = isCode(heap, hop.to)
    const value = await (isFunction
      ? definitions.ofFunction(hop.to)
      : heap.type(hop.to) === 'object' && definitions.ofClass(hop.to))
    for (const defined of [variable, value]) if (defined && defined.location) written.push({ defined, node: hop.to })
    if (isFunction && value && value.location && !value.library) break
  }
  const known = written.find(({ defined }) => keeperHolding(defined.location!.url))
  const holder = known ?? written[0]
  if (!holder?.defined.library) return undefined
  const { url } = holder.defined.location!
  return { library: packageOf(url), keeper: keeperHolding(url), node: holder.node }
}
