import type { Protocol } from 'puppeteer-core'
import type { Allocation } from '../../../leaks/origins/group-by-origin.ts'
import type { GrowthWatch } from '../../../leaks/watch/growth-watch.ts'
import type { Frame } from '../../../leaks/watch/ledger.ts'
import { PARSE_WRAPPER, REPEAT_MARK_BYTES } from '../../../leaks/watch/markers.ts'
import { urlOfScript } from '../../browser/page-scripts.ts'

type Profile = Protocol.HeapProfiler.SamplingHeapProfile

/** All nodes of the profile, each after its parent. */
export function nodesOf(head: Profile['head']): Profile['head'][] {
  const nodes = [head]
  for (const { children } of nodes) nodes.push(...children)
  return nodes
}

/**
 * Groups a profile's samples by call stack and repeat. Samples are numbered in order, so the samples of `beginRepeat`
 * mark where each repeat starts. `urlOf` is needed because a frame's own `url` is empty for an evaluated script, such
 * as Navscope's, or webpack's in development.
 */
export function allocationsIn(
  { head, samples }: Profile,
  urlOf: (scriptId: number) => string | undefined,
): Allocation[] {
  const parents = new Map(
    nodesOf(head).flatMap((parent) => parent.children.map((node) => [node.id, { node, parent }] as const)),
  )
  function stackOf(id: number): Frame[] {
    const stack: Frame[] = []
    for (let at = parents.get(id); at; at = parents.get(at.parent.id)) {
      const { scriptId, lineNumber, columnNumber } = at.node.callFrame
      const url = urlOf(Number(scriptId))
      if (url) stack.push([url, lineNumber, columnNumber])
    }
    const isParsed = parents.get(id)?.node.callFrame.functionName === PARSE_WRAPPER
    return isParsed ? stack.filter(([url]) => url !== urlOfScript('growth')) : stack
  }
  const isMark = ({ callFrame }: Profile['head']) =>
    callFrame.functionName === ('beginRepeat' satisfies keyof GrowthWatch) &&
    urlOf(Number(callFrame.scriptId)) === urlOfScript('growth')
  const byNode = new Map<number, Allocation>()
  let repeat = -1
  for (const { nodeId, size } of samples.toSorted((a, b) => a.ordinal - b.ordinal)) {
    if (size >= REPEAT_MARK_BYTES && Object.values(parents.get(nodeId) ?? {}).some(isMark)) repeat++
    if (!byNode.has(nodeId)) byNode.set(nodeId, { id: nodeId, stack: () => stackOf(nodeId), byRepeat: {} })
    const { byRepeat } = byNode.get(nodeId)!
    byRepeat[repeat] = (byRepeat[repeat] ?? 0) + size
  }
  return [...byNode.values()]
}
