import { NONE, type HeapGraph } from '../heap/heap-graph.ts'
import { scriptOf } from '../heap/holds.ts'
import { componentOf, isPlainObject, isScope, isStateSetter, isTopScope } from '../heap/landmarks.ts'
import {
  findDeclaration,
  findRegistrations,
  findTopDeclaration,
  type Registration,
} from '../../source-maps/script-syntax.ts'
import { loadScript, type Script, type SourceAccess, type SourceLocation } from '../../source-maps/scripts.ts'
import { functionAt } from '../../source-maps/function-at.ts'
import { variableName } from './variable-names.ts'

/** A function, class or variable as the user wrote it. */
export interface Definition {
  name: string | undefined
  /** The top-level declaration that contains this definition. */
  within?: string | undefined
  location?: SourceLocation
  library?: boolean
  /** True for a `const` at the top level of its file. */
  constant?: boolean
}

const MAX_NEIGHBOURS = 40

/**
 * Traces heap nodes to the source. A snapshot's `locations` give a function's script only as an id. But the function
 * also has an edge to the script, which has the script's URL and its source map's URL, so a snapshot alone is enough.
 */
export class Definitions {
  readonly #heap: HeapGraph
  readonly #access: SourceAccess
  readonly #scripts = new Map<number, Promise<Script>>()
  readonly #functions = new Map<string, Definition>()
  readonly #variables = new Map<number, Promise<Definition>>()
  readonly #registrations = new Map<string, Registration[]>()
  #index: ScopeIndex | undefined

  constructor(heap: HeapGraph, access: SourceAccess) {
    this.#heap = heap
    this.#access = access
  }

  async #locate(closure: number) {
    const heap = this.#heap
    const position = closure === NONE ? undefined : heap.position(closure)
    if (!position) return undefined
    const { scriptId, line, column } = position
    if (!this.#scripts.has(scriptId)) {
      const [url, sourceMapURL] = ['name', 'source_mapping_url']
        .map((field) => heap.follow(scriptOf(heap, closure), field))
        .map((node) => (node !== NONE && heap.type(node) === 'string' ? heap.name(node) : undefined))
      this.#scripts.set(scriptId, loadScript(scriptId, { url, sourceMapURL }, this.#access))
    }
    const script = await this.#scripts.get(scriptId)!
    return { ...position, script, offset: script.text?.offset(line, column) ?? 0 }
  }

  /** The definition of a function, or of the function that a suspended `await` or generator belongs to. */
  async ofFunction(node: number): Promise<Definition> {
    const heap = this.#heap
    const closure = node === NONE || heap.type(node) === 'closure' ? unbound(heap, node) : heap.follow(node, 'function')
    const heapName = closure === NONE ? '' : heap.name(closure)
    const ownName = heapName === '' || heapName === 'native_bind' ? undefined : heapName
    const at = await this.#locate(closure)
    if (!at) return { name: ownName }
    const key = `${at.scriptId}:${at.line}:${at.column}`
    if (!this.#functions.has(key)) this.#functions.set(key, functionAt(at.script, at.script.program, at, ownName))
    return this.#functions.get(key)!
  }

  /** The definition of an object's class. For a plain object, the definition has no name. */
  async ofClass(node: number): Promise<Definition> {
    const heap = this.#heap
    const name = heap.name(node)
    if (isPlainObject(heap, node)) return { name: undefined }
    const defined = await this.ofFunction(heap.follow(node, '__proto__', 'constructor'))
    return defined.location ? { ...defined, name: defined.name ?? name } : { name }
  }

  ofComponent(fiber: number): Promise<Definition> {
    return this.ofFunction(componentOf(this.#heap, fiber))
  }

  /** The definition of a variable that a scope has captured. */
  ofVariable(scope: number, edge: number): Promise<Definition> {
    if (!this.#variables.has(edge)) this.#variables.set(edge, this.#findVariable(scope, edge))
    return this.#variables.get(edge)!
  }

  /** Whether the scope comes from source code. False for the scopes that the engine creates for itself. */
  isWritten(scope: number): boolean {
    return this.#scopes.functionIn[scope] !== NONE
  }

  async #findVariable(scope: number, variable: number): Promise<Definition> {
    const heap = this.#heap
    const name = variableName(heap, scope, variable)
    if (name === undefined) {
      const { location } = await this.ofFunction(this.#scopes.functionIn[scope]!)
      return { name: `(number ${heap.edgeName(variable)} in ${location?.file.split('/').pop() ?? 'a script'})` }
    }
    const at = await this.#locate(this.#scopes.functionIn[scope]!)
    const program = at?.script.program
    if (!at || !program) return { name }
    if (isTopScope(heap, scope)) return declaredAt(at.script, findTopDeclaration(program, name, false), name)
    const neighbours: string[] = []
    const end = Math.min(heap.firstEdge(scope + 1), heap.firstEdge(scope) + MAX_NEIGHBOURS)
    for (let edge = heap.firstEdge(scope); edge < end; edge++) {
      if (heap.edgeType(edge) === 'context') neighbours.push(heap.edgeName(edge))
    }
    return declaredAt(at.script, findDeclaration(program, at.offset, name, neighbours), name)
  }

  /** An exported variable lives in a cell of its own, not in its module's scope. */
  isExport(node: number): boolean {
    return this.#heap.strings.startsWith(this.#heap.nameIndex(node), 'system / Cell') && this.#scopes.exports.has(node)
  }

  async ofExport(cell: number): Promise<Definition> {
    const { name, scope } = this.#scopes.exports.get(cell)!
    const script = (await this.#locate(this.#scopes.functionIn[scope] ?? NONE))?.script
    return script?.program ? declaredAt(script, findTopDeclaration(script.program, name, true), name) : { name }
  }

  async registrationsOf(closure: number): Promise<Registration[]> {
    const at = await this.#locate(closure)
    if (!at?.script.program) return []
    const key = `${at.scriptId}:${at.offset}`
    if (!this.#registrations.has(key)) this.#registrations.set(key, findRegistrations(at.script.program, at.offset))
    return this.#registrations.get(key)!
  }

  get #scopes() {
    this.#index ??= indexScopes(this.#heap)
    return this.#index
  }
}

/** The target of a bound function. A state setter is returned unchanged, because its target is React's own function. */
function unbound(heap: HeapGraph, closure: number): number {
  const target = heap.follow(closure, 'bound_function')
  return target === NONE || isStateSetter(heap, closure) ? closure : target
}

function declaredAt(script: Script, offset: number | undefined, name: string): Definition {
  if (offset === undefined || !script.text) return { name }
  const { line, column } = script.text.position(offset)
  const { location, text, name: mapName, library } = script.origin(line, column)
  const at = text?.offset(location.line - 1, location.column - 1) ?? 0
  return { name: mapName ?? text?.identifierAt(at) ?? name, location, library, constant: !!text?.isTopConstantAt(at) }
}

interface ScopeIndex {
  /** For each scope, some function declared inside it. Only functions have positions. */
  functionIn: Int32Array
  exports: Map<number, { name: string; scope: number }>
}

function indexScopes(heap: HeapGraph): ScopeIndex {
  const index: ScopeIndex = { functionIn: new Int32Array(heap.nodeCount).fill(NONE), exports: new Map() }
  const moduleScopes = new Map<number, number>()
  const modules: number[] = []
  for (let node = 0; node < heap.nodeCount; node++) {
    if (heap.strings.startsWith(heap.nameIndex(node), 'system / SourceTextModule')) modules.push(node)
    const position = heap.type(node) === 'closure' ? heap.position(node) : undefined
    if (!position) continue
    // Vitest shifts the columns of a script's first line, so a function on a later line has a more reliable position.
    const improves = (known: number) => known === NONE || (position.line > 0 && heap.position(known)!.line === 0)
    let scope = heap.follow(node, 'context')
    for (; isScope(heap, scope) && improves(index.functionIn[scope]!); scope = heap.follow(scope, 'previous')) {
      index.functionIn[scope] = node
      if (isTopScope(heap, scope)) moduleScopes.set(heap.follow(scope, 'extension'), scope)
    }
  }
  const tables = new Map<number, number>()
  for (const module of modules) {
    for (let edge = heap.firstEdge(module); edge < heap.firstEdge(module + 1); edge++) {
      tables.set(heap.target(edge), moduleScopes.get(module) ?? NONE)
    }
  }
  // A module's table of exports has each name followed by its cell.
  for (const [table, scope] of tables) {
    for (let edge = heap.firstEdge(table) + 1; edge < heap.firstEdge(table + 1); edge++) {
      const [key, cell] = [heap.target(edge - 1), heap.target(edge)]
      if (heap.type(key) !== 'string' || heap.name(cell) !== 'system / Cell') continue
      if (scope !== NONE || !index.exports.has(cell)) index.exports.set(cell, { name: heap.name(key), scope })
    }
  }
  return index
}
