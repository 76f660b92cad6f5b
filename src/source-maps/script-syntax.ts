import { parse, parseExpressionAt, type AnyNode, type CallExpression, type Identifier, type Program } from 'acorn'

/*
 * Questions to the syntax of a script as it ran. A heap names a variable but not where it is declared, and minifiers
 * use one short name in many scopes. Nor does Chrome's heap tell an interval from a timeout, or name a listener's event.
 */

/** Undefined for what is not JavaScript, such as the HTML around an inline script. */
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

/** The syntax of one function of a script, with the script's offsets. Undefined if no function stands there. */
export function parseFunction(text: string, start: number, end: number): Program | undefined {
  const options = { ecmaVersion: 'latest', sourceType: 'module', allowSuperOutsideMethod: true } as const
  const own = text.slice(start, end)
  // A method's text is no expression by itself.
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
  return Object.values(node)
    .flat()
    .filter((value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string')
}

export const isFunction = (node: AnyNode) => node.type.includes('Function')

/** A class counts, as the engine makes functions of its default constructor and of its fields. */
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

/** What a function, block or module declares. Its own statements come before those of the blocks inside it. */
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
 * The offset at which a captured variable is declared, given that of some function in its scope. Of the scopes around
 * that function, the one meant is the innermost that declares the most of the variables captured along with it.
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

/** The offset at which a module declares a variable, which for an export may go by another name inside. */
export function findTopDeclaration(program: Program, name: string, exported: boolean) {
  const specifier = program.body
    .flatMap((node) => (exported && node.type === 'ExportNamedDeclaration' ? node.specifiers : []))
    .find((node) => node.exported.type === 'Identifier' && node.exported.name === name)
  return declaredIn(program).get(specifier?.local.type === 'Identifier' ? specifier.local.name : name)?.start
}

/** Whether an arrow function starts at an offset, and if so whether it has parameters. */
export function arrowAt(program: Program, offset: number): { hasParams: boolean } | undefined {
  const node = enclosing(program, offset).find(makesFunction)
  return node?.type === 'ArrowFunctionExpression' ? { hasParams: node.params.length > 0 } : undefined
}

/** Where the body starts, if the function at an offset is a class. */
export function classBodyAt(program: Program, offset: number): number | undefined {
  const node = enclosing(program, offset).find(makesFunction)
  return node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression' ? node.body.start : undefined
}

/** A call that was handed a function. */
export interface Registration {
  /** `setInterval`, `addEventListener` and so on. */
  callee: string
  /** The first argument, if it is a literal string. */
  event: string | undefined
  /** The function makes this call itself, so it runs again and again. */
  repeats: boolean
}

/** The calls that take the function at an offset, in place or by its name. */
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
