/*
 * A helper, such as `every(ms, work)`, opens something for its caller. The caller is then to blame for not closing it.
 */
import type { AnyNode } from 'acorn'
import { boundBy, descendants, enclosing, isFunction } from '../../source-maps/script-syntax.ts'
import type { Traced } from '../../source-maps/scripts.ts'
import type { OpenedKind } from '../watch/ledger.ts'
import { declarationAt, isOwn } from './origin.ts'

type Kind = OpenedKind | 'data'

const isCall = ({ type }: AnyNode) => /^(Call|New|Assignment)Expression$/.test(type)
const nameOf = (node: AnyNode | undefined) => (node?.type === 'Identifier' ? node.name : undefined)

/** The syntax nodes at a frame: the call, the node that uses the call's result, and the enclosing function. */
function syntaxAt({ ran: { script, offset } }: Traced) {
  const chain = script.program ? enclosing(script.program, offset) : []
  const at = chain.findIndex(isCall)
  const around = chain.find(isFunction)
  if (!around || !('params' in around)) return undefined
  const statements = descendants(around, (node) => !isFunction(node))
  const results =
    around.body.type === 'BlockStatement'
      ? statements.flatMap((node) => (node.type === 'ReturnStatement' && node.argument) || [])
      : [around.body]
  // A minifier joins statements with commas, and only the last expression is the result.
  const returned: AnyNode[] = results.map((node) =>
    node.type === 'SequenceExpression' ? node.expressions.at(-1)! : node,
  )
  return {
    call: chain[at],
    parent: chain[at + 1],
    outer: chain[chain.indexOf(around) + 1],
    around,
    statements,
    returned,
  }
}

type Syntax = NonNullable<ReturnType<typeof syntaxAt>>

/** Whether the registered callback is a parameter of the enclosing function, or calls such a parameter. */
function takesCallback({ call, around }: Syntax, kind: Kind): boolean {
  const params = new Set<string | undefined>(around.params.flatMap(boundBy).map(({ name }) => name))
  const args = call && 'arguments' in call ? call.arguments : []
  const callback = kind === 'timer' ? args[0] : kind === 'listener' ? args[1] : undefined
  const inner = descendants(around, () => true).filter(isFunction)
  const called = inner
    .flatMap((one) => descendants(one, () => true))
    .map((node) => ('callee' in node ? node.callee : undefined))
  return [callback, ...called].some((node) => params.has(nameOf(node)))
}

/** What a function returns: the call's result, a function that may undo the call, or neither. */
function resultOf({ call, parent, statements, returned }: Syntax): 'handle' | 'undo' | undefined {
  const isWrapper = ({ type }: AnyNode) => /^(Object|Array)Expression$|^Property$/.test(type)
  const values = returned.flatMap((node) => [node, ...(isWrapper(node) ? descendants(node, isWrapper) : [])])
  const isValue = (node: AnyNode | null | undefined) =>
    !!node && values.some((one) => nameOf(one) && nameOf(one) === nameOf(node))
  if (values.includes(call!) || (parent?.type === 'VariableDeclarator' && isValue(parent.id))) return 'handle'
  const isLocalFunction = (node: AnyNode) =>
    node.type === 'FunctionDeclaration'
      ? isValue(node.id)
      : node.type === 'VariableDeclarator' && !!node.init && isFunction(node.init) && isValue(node.id)
  return values.some(isFunction) || statements.some(isLocalFunction) ? 'undo' : undefined
}

/** Whether a call's result is returned to code that cleans up, as in `useEffect(() => subscribe(update))`. */
function passesOn({ call, returned, around, outer }: Syntax, { ran }: Traced): boolean {
  const callee = outer && 'callee' in outer ? ran.script.text!.text.slice(outer.callee.start, outer.callee.end) : ''
  return returned.includes(call!) && (around.body.type === 'BlockStatement' || callee.includes('Effect'))
}

const dropsResult = ({ parent, call, returned }: Syntax) =>
  returned.includes(call!) ||
  /^(ExpressionStatement|SequenceExpression|UnaryExpression|LogicalExpression)$/.test(parent?.type ?? '')

/**
 * The index of the frame to blame. `nearest` is the index of the first frame in the app's own code, and `calls` runs
 * from the opener outwards.
 */
export function callerToBlame(calls: readonly Traced[], nearest: number, kind: Kind): number {
  let blamed = nearest
  for (let at = nearest; calls[at + 1] && isOwn(calls[at + 1]!); at++) {
    const [inHelper, inCaller] = [calls[at]!, calls[at + 1]!]
    if (declarationAt(inHelper) === declarationAt(inCaller)) break
    const [helper, caller] = [syntaxAt(inHelper), syntaxAt(inCaller)]
    if (!helper || !caller) break
    if (kind === 'data' && helper.returned.length === 0) break
    const result = resultOf(helper)
    // The result of `addEventListener`, `observe`, `set` or `push` cannot be used to undo the call.
    const isHandle = result === 'handle' && (at > 0 || !/^(listener|observer|entry)$/.test(kind))
    const isForCaller = isHandle || (result === 'undo' && (dropsResult(caller) || kind === 'entry'))
    if (kind !== 'data' && !isForCaller && !takesCallback(helper, kind)) break
    // If the last caller returns the helper's cleanup function and the thing still stays, that cleanup function is at
    // fault.
    if (kind === 'data' || !result || !passesOn(caller, inCaller)) blamed = at + 1
  }
  return blamed
}
