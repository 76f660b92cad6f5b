import { parse, parseExpressionAt, type AnyNode, type CallExpression, type Identifier, type Program } from 'acorn'

/*
 * Queries on the syntax tree of a generated script. A heap snapshot names a variable but not its declaration, and
 * minifiers reuse a short name in many scopes. Chrome's snapshot also does not distinguish an interval from a timeout,
 * or name a listener's event.
 */

/** Returns undefined if the text is not JavaScript, such as the HTML around an inline script. */
export function parseScript(text: string): Program | undefined {
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return parse(text, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: true })
    } catch {
      continue
    }
  }
  return undefined
}

/**
 * Parses one function of a script, and keeps the script's offsets. Returns undefined if the range is not a function.
 */
export function parseFunction(text: string, start: number, end: number): Program | undefined {
  const options = { ecmaVersion: 'latest', sourceType: 'module', allowSuperOutsideMethod: true } as const
  const own = text.slice(start, end)
  // A method alone is not an expression, so also try it inside braces.
  for (const [before, after] of [
    ['', ''],
    ['{', '}'],
  ] as const) {
    try {
      const expression = parseExpressionAt(before + own + after, 0, { ...options, checkPrivateFields: false })
      const nodes = new Set([expression, ...descendants(expression, () => true)])
      if (expression.end < own.length || ![...nodes].slice(0, 4).some(makesFunction)) continue
      for (const node of nodes)
        Object.assign(node, { start: node.start + start - before.length, end: node.end + start - before.length })
      return { type: 'Program', start, end, body: [expression], sourceType: 'module' } as unknown as Program
    } catch {
      continue
    }
  }
  return undefined
}

function childrenOf(node: AnyNode): AnyNode[] {
  // A bundle's program has thousands of children, and `flat` is several times slower than `concat`.
  return ([] as unknown[])
    .concat(...(Object.values(node) as unknown[]))
    .filter((value): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string')
}

export const isFunction = (node: AnyNode) => node.type.includes('Function')

/** A class counts too, because the engine creates functions for its default constructor and its field initialisers. */
export const makesFunction = (node: AnyNode) =>
  isFunction(node) || node.type === 'ClassDeclaration' || node.type === 'ClassExpression'

/** The nodes around an offset, innermost first. */
export function enclosing(program: Program, offset: number): AnyNode[] {
  const chain: AnyNode[] = []
  for (let node: AnyNode | undefined = program; node;) {
    chain.push(node)
    node = childrenOf(node).find((child) => child.start <= offset && offset < child.end)
  }
  return chain.reverse()
}

export function descendants(top: AnyNode, enters: (node: AnyNode) => boolean): AnyNode[] {
  const nodes = childrenOf(top)
  for (const node of nodes) if (enters(node)) for (const child of childrenOf(node)) nodes.push(child)
  return nodes
}

export function boundBy(pattern: AnyNode | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern]
    case 'AssignmentPattern':
      return boundBy(pattern.left)
    case 'Property':
      return boundBy(pattern.value)
    case 'ArrayPattern':
    case 'ObjectPattern':
    case 'RestElement':
      return childrenOf(pattern).flatMap(boundBy)
    default:
      return []
  }
}

const declarations = new WeakMap<AnyNode, Map<string, Identifier>>()

/**
 * Returns the names that a function, block or module declares. Its own declarations take priority over those of nested
 * blocks.
 */
function declaredIn(scope: AnyNode): Map<string, Identifier> {
  let declared = declarations.get(scope)
  if (declared) return declared
  const identifiers = 'params' in scope ? scope.params.flatMap(boundBy) : []
  for (const node of descendants(scope, (inner) => !isFunction(inner) && !inner.type.endsWith('Expression'))) {
    if ('id' in node && !node.type.endsWith('Expression')) identifiers.push(...boundBy(node.id))
  }
  declared = new Map(identifiers.reverse().map((identifier) => [identifier.name, identifier]))
  declarations.set(scope, declared)
  return declared
}

/**
 * Returns the offset of a captured variable's declaration. `offset` is inside a function in the variable's scope, and
 * `neighbours` are the variables captured with it. Among the scopes around that function, the innermost scope that
 * declares the most neighbours is chosen.
 */
export function findDeclaration(program: Program, offset: number, name: string, neighbours: string[]) {
  const chain = enclosing(program, offset)
  const scopes = chain
    .slice(chain.findIndex(makesFunction) + 1)
    .filter((node) => isFunction(node) || node.type === 'BlockStatement' || node.type === 'Program')
    .map(declaredIn)
    .filter((declared) => declared.has(name))
  const score = (declared: Map<string, Identifier>) => neighbours.filter((other) => declared.has(other)).length
  return scopes.sort((a, b) => score(b) - score(a))[0]?.get(name)?.start
}

/** Returns the offset of a module-level declaration. An exported variable may have a different local name. */
export function findTopDeclaration(program: Program, name: string, exported: boolean) {
  const specifier = program.body
    .flatMap((node) => (exported && node.type === 'ExportNamedDeclaration' ? node.specifiers : []))
    .find((node) => node.exported.type === 'Identifier' && node.exported.name === name)
  return declaredIn(program).get(specifier?.local.type === 'Identifier' ? specifier.local.name : name)?.start
}

/**
 * If the function at an offset is an arrow function, returns whether it has parameters. Otherwise returns undefined.
 */
export function arrowAt(program: Program, offset: number): { hasParams: boolean } | undefined {
  const node = enclosing(program, offset).find(makesFunction)
  return node?.type === 'ArrowFunctionExpression' ? { hasParams: node.params.length > 0 } : undefined
}

/** Returns the offset of the class body if the function at an offset is a class. */
export function classBodyAt(program: Program, offset: number): number | undefined {
  const node = enclosing(program, offset).find(makesFunction)
  return node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression' ? node.body.start : undefined
}

/** A call that receives a function as a callback. */
export interface Registration {
  /** `setInterval`, `addEventListener` and so on. */
  callee: string
  /** The first argument, if it is a literal string. */
  event: string | undefined
  /** True if the call is inside the callback itself, so that the callback runs again and again. */
  repeats: boolean
}

/** Finds the calls that receive the function at an offset as an argument, inline or by name. */
export function findRegistrations(program: Program, offset: number): Registration[] {
  const chain = enclosing(program, offset)
  const index = chain.findIndex(isFunction)
  if (index < 0) return []
  const callback = chain[index]!
  const parent = chain[index + 1]!
  const names = [callback, parent.type === 'VariableDeclarator' ? parent : undefined]
    .flatMap((node) => (node && 'id' in node ? boundBy(node.id) : []))
    .map((identifier) => identifier.name)
  const around = names.length > 0 ? (chain.slice(index + 1).find(isFunction) ?? program) : parent
  const takesCallback = (node: AnyNode): node is CallExpression =>
    node.type === 'CallExpression' &&
    node.arguments.some((given) => given === callback || (given.type === 'Identifier' && names.includes(given.name)))
  const hidesName = (node: AnyNode) => isFunction(node) && names.some((name) => declaredIn(node).has(name))
  return [around, ...descendants(around, (node) => !hidesName(node))].filter(takesCallback).map((call) => {
    const callee = call.callee.type === 'MemberExpression' ? call.callee.property : call.callee
    return {
      callee: callee.type === 'Identifier' ? callee.name : '',
      event: literalText(call.arguments[0]!),
      repeats: callback.start <= call.start && call.end <= callback.end,
    }
  })
}

export function literalText(node: AnyNode) {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0]?.value.raw
  return node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined
}
