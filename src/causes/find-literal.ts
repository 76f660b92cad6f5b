/*
 * Finds the source of an element's props, a route or a guard's destination, from the page's description of the value.
 */
import type { AnyNode, ObjectExpression } from 'acorn'
import { hashOf } from '../bridge/fingerprint.ts'
import type { Literal } from '../bridge/trail.ts'
import { descendants, literalText } from '../source-maps/script-syntax.ts'

const DESTINATION_KEY = /^(to|href|redirect)$/
/** These keys need not match: React leaves them out of the props, or takes them from other arguments. */
const OPTIONAL = ['children', 'key', 'ref'].map(hashOf)

export interface Written {
  /** The call that creates the element, if the literal is an element's props. */
  call: AnyNode | undefined
  /** The property that names a destination, or else the first property. For a string, the string itself. */
  part: AnyNode
  /** The number of string literals in the match. A match with more string literals is better. */
  strings: number
  /** Whether the literal has every key of the value, so that no key comes from a spread. */
  isWhole: boolean
}

const keyOf = (node: AnyNode) =>
  node.type === 'Property' && !node.computed
    ? node.key.type === 'Identifier'
      ? node.key.name
      : literalText(node.key)
    : undefined

/**
 * Returns undefined unless the object literal could have produced the value. A literal with a spread must at least name
 * the destination.
 */
function compare(object: ObjectExpression, { fields }: Literal): Omit<Written, 'call'> | undefined {
  const { properties } = object
  if (fields.length === 0) return properties.length === 0 ? { part: object, strings: 0, isWhole: true } : undefined
  const values = new Map(fields)
  const written = properties.flatMap((node) =>
    node.type === 'Property' && keyOf(node) ? { node, key: keyOf(node)! } : [],
  )
  let strings = 0
  for (const { node, key } of written) {
    const [value, text] = [values.get(hashOf(key)), literalText(node.value)]
    if (value === undefined && !OPTIONAL.includes(hashOf(key))) return undefined
    if (value !== undefined && text !== undefined && value !== hashOf(text)) return undefined
    if (text !== undefined) strings++
  }
  const keys = written.map(({ key }) => hashOf(key))
  const isWhole = [...values.keys()].every((key) => keys.includes(key) || OPTIONAL.includes(key))
  const destination = written.find(({ key }) => DESTINATION_KEY.test(key))
  const part = (destination ?? written[0])?.node
  return part && (isWhole || destination) ? { part, strings, isWhole } : undefined
}

/** Finds the literals under `top` that could have produced the value. */
export function likenessesIn(top: AnyNode, literal: Literal): Written[] {
  const nodes = [top, ...descendants(top, () => true)]
  if (literal.fields.length === 0 && literal.needle) {
    // A string that is only compared with the destination is not a redirect to it.
    const compared = nodes.flatMap((node) =>
      node.type === 'BinaryExpression' && /=/.test(node.operator) ? [node.left, node.right] : [],
    )
    const isIt = (node: AnyNode) =>
      literalText(node) !== undefined && hashOf(literalText(node)!) === literal.needle?.[1]
    return nodes
      .filter((node) => isIt(node) && !compared.includes(node as never))
      .map((part) => ({ call: undefined, part, strings: 1, isWhole: true }))
  }
  const calls = new Map<AnyNode | undefined, AnyNode>(
    nodes.flatMap((node) => (node.type === 'CallExpression' ? [[node.arguments[1], node] as const] : [])),
  )
  return nodes.flatMap((node) => {
    const found = node.type === 'ObjectExpression' ? compare(node, literal) : undefined
    // An empty object could be anything, so it matches only as an element's props.
    return found && (calls.has(node) || literal.fields.length > 0) ? { ...found, call: calls.get(node) } : []
  })
}

/** Returns the best match, or undefined if there is no match or the best matches are tied. */
export function bestOf<One extends Pick<Written, 'strings'>>(likenesses: readonly One[]): One | undefined {
  const [best, second] = likenesses.toSorted((a, b) => b.strings - a.strings)
  return best?.strings === second?.strings ? undefined : best
}
