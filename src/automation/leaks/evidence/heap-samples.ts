import type { Protocol } from 'puppeteer-core'
import type { Allocation } from '../../../leaks/origins/blame.ts'
import type { GrowthWatch } from '../../../leaks/watch/growth-watch.ts'
import type { Frame } from '../../../leaks/watch/ledger.ts'
import { REPEAT_MARK_BYTES } from '../../../leaks/watch/markers.ts'
import { urlOfScript } from '../../browser/page-scripts.ts'

type Profile = Protocol.HeapProfiler.SamplingHeapProfile

/** Each node, after its parent. */
export function nodesOf(head: Profile['head']): Profile['head'][] {
  const nodes = [head]
  for (const { children } of nodes) nodes.push(...children)
  return nodes
}

/**
 * Samples are numbered in the order in which they were made, so those of `beginRepeat` say which repeat each is of. A
 * frame's own `url` is empty for an evaluated script, as ours is and as webpack's are in development.
 */
export function allocationsIn(
  { head, samples }: Profile,
  urlOf: (scriptId: number) => string | undefined,
): Allocation[] {
  const stacks = new Map<number, Frame[]>()
  const marking = new Set<number>()
  for (const { id, callFrame, children } of nodesOf(head)) {
    const { scriptId, lineNumber, columnNumber, functionName } = callFrame
    const [url, outer] = [urlOf(Number(scriptId)), stacks.get(id) ?? []]
    const stack: Frame[] = url ? [[url, lineNumber, columnNumber], ...outer] : outer
    for (const one of [id, ...children.map((child) => child.id)]) {
      stacks.set(one, stack)
      if (url === urlOfScript('growth') && functionName === ('beginRepeat' satisfies keyof GrowthWatch))
        marking.add(one)
    }
  }
  const byNode = new Map<number, Allocation>()
  let repeat = -1
  for (const { nodeId, size } of samples.toSorted((a, b) => a.ordinal - b.ordinal)) {
    if (marking.has(nodeId) && size >= REPEAT_MARK_BYTES) repeat++
    if (!byNode.has(nodeId)) byNode.set(nodeId, { stack: stacks.get(nodeId) ?? [], byRepeat: {} })
    const { byRepeat } = byNode.get(nodeId)!
    byRepeat[repeat] = (byRepeat[repeat] ?? 0) + size
  }
  return [...byNode.values()]
}
