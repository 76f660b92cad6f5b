/* Tells whether a call came from a screen that the user has left. */
import type { AnyNode } from 'acorn'
import { hashOf } from '../bridge/fingerprint.ts'
import { enclosing, makesFunction } from '../source-maps/script-syntax.ts'
import type { Traced } from '../source-maps/scripts.ts'
import { isOwn, type AppScripts } from './app-scripts.ts'

/** The maximum depth to follow when hooks call other hooks. */
const MAX_HOOK_DEPTH = 3

/** Returns the hashes of the functions around a position, innermost first. A method's hashed text includes its name. */
function functionsAround({ script, offset }: Traced['ran']): number[] {
  const chain = script.program ? enclosing(script.program, offset) : []
  const isMethod = (node: AnyNode | undefined) => node?.type === 'Property' && node.method
  return chain.flatMap((node, at) => {
    const { start, end } = isMethod(chain[at + 1]) ? chain[at + 1]! : node
    return makesFunction(node) ? hashOf(script.text!.text.slice(start, end)) : []
  })
}

/**
 * Whether a position is in a component that was left. A hook or a composable belongs to the screens that use it, so it
 * counts only if the user has left all those screens.
 */
async function isIn(scripts: AppScripts, traced: Traced, left: readonly number[], depth = 0): Promise<boolean> {
  if (functionsAround(traced.ran).some((hash) => left.includes(hash))) return true
  const hook = traced.text?.topLevelNameAt(traced.location.line - 1) ?? ''
  if (!/^use[A-Z]\w*$/.test(hook) || depth === MAX_HOOK_DEPTH) return false
  const call = new RegExp(String.raw`(?<!function )\b${hook}(?=[(<])`, 'g')
  const uses = (await scripts.all()).flatMap((script) => script.offsetsOfWritten(call).map((at) => script.originAt(at)))
  const verdicts = await Promise.all(uses.map((use) => isIn(scripts, use, left, depth + 1)))
  return verdicts.length > 0 && verdicts.every(Boolean)
}

/**
 * `left` holds the hashes of the components that are gone. `leaver` is the frame of the app's own code that made the
 * user's navigation. A handler that navigates, waits and navigates again was not overtaken by the user, so it does not
 * count.
 */
export async function isOfLeftScreen(
  scripts: AppScripts,
  frames: readonly Traced[],
  left: readonly number[],
  leaver: Traced | undefined,
): Promise<boolean> {
  const own = frames.filter(isOwn)
  const handler = leaver && functionsAround(leaver.ran)[0]
  if (handler !== undefined && own.some(({ ran }) => functionsAround(ran).includes(handler))) return false
  for (const frame of own) if (await isIn(scripts, frame, left)) return true
  return false
}
