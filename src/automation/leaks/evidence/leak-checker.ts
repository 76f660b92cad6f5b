import { checkLeaks } from '../../../bridge/check-leaks.ts'
import { now } from '../../../bridge/clock.ts'
import type { AgentClient } from '../../../bridge/connection.ts'
import type { Cause, Explanation, LeakReport } from '../../../leaks/holders/index.ts'
import type { SurvivingNode, WatchedLabel } from '../../../leaks/watch/watcher.ts'
import { NodeLedger } from './node-ledger.ts'
import type { Holder, Survival } from '../../../leaks/judge/evidence.ts'
import { judge } from '../../../leaks/judge/judge.ts'
import type { Verdict } from '../../../leaks/judge/verdict.ts'
import { BEFORE_SNAPSHOT, GRACE } from '../../../leaks/limits.ts'

/** The heap that an agent runs in: a page's, or this process's. */
export interface Heap {
  /** Forces a garbage collection. */
  collect: () => Promise<unknown>
  /** Waits until `deadline`, or until nothing is under way that could end by then. */
  outwait?: (deadline: number) => Promise<void>
  /** Takes a snapshot, and finds what holds the survivors. Calls `onTaken` when the app can run again. */
  explain(nodes: SurvivingNode[], onTaken?: () => void): Promise<Explanation>
}

/**
 * Temporary holders. They may release a survivor during the grace period, leaving only a holder that is not to blame.
 */
const PASSING = new Set<Cause>(['timeout', 'timer', 'request', 'promise', 'animation-frame', 'callback', 'unknown'])

const countSurvivors = (nodes: SurvivingNode[]) => nodes.reduce((sum, node) => sum + node.survivors.length, 0)
const nameNodes = (nodes: SurvivingNode[]) => [...new Set(nodes.map((node) => node.path))].slice(0, 5).join(', ')

/** Finds the holders of one agent's finished nodes. Each node is reported only once, however many checks are run. */
export class LeakChecker {
  readonly ledger: NodeLedger
  readonly #agent: AgentClient
  readonly #heap: Heap
  readonly #reported = new Set<number>()
  /** The signatures of lasting causes that have already had their grace period. */
  readonly #proved = new Set<string>()
  /** When each node was first seen to survive. */
  readonly #survivingSince = new Map<number, number>()
  #counted = new Map<string, number>()
  #unjudged = 0

  constructor(agent: AgentClient, heap: Heap) {
    this.#agent = agent
    this.#heap = heap
    this.ledger = new NodeLedger(agent)
  }

  /** The verdict on what has finished since the last check, with no growth measured. */
  async check(grace?: number, covers?: (route: string) => boolean): Promise<Verdict> {
    return judge({ survival: await this.explain(grace, covers) }).verdict
  }

  /** Skips the grace period for these holders, because an earlier check has already waited for them. */
  assumeLasting(signatures: readonly string[]): void {
    for (const signature of signatures) this.#proved.add(signature)
  }

  /** The finished nodes that survive a garbage collection, after waiting up to `grace` for pending work to end. */
  async survivors(grace = 0): Promise<SurvivingNode[]> {
    const { collect, outwait } = this.#heap
    const judgement = await checkLeaks(this.#agent, { collect, grace, outwait })
    if (judgement.status !== 'judged') throw new Error(judgement.reason)
    await this.ledger.catchUp()
    for (const { nodeId } of judgement.nodes)
      if (!this.#survivingSince.has(nodeId)) this.#survivingSince.set(nodeId, now())
    return judgement.nodes
  }

  /**
   * Finds what holds the nodes that have finished since the last call and that `covers` accepts. It waits and takes a
   * snapshot only if something survives.
   */
  async explain(grace = GRACE, covers = (_route: string, _nodeId: number) => true): Promise<Survival> {
    const began = now()
    const survival: Survival = {
      leaks: [],
      kept: [],
      excused: [],
      doubts: [],
      judged: await this.#newlyFinished((route) => covers(route, NaN)),
    }
    const isNew = ({ nodeId, route }: SurvivingNode) => !this.#reported.has(nodeId) && covers(route, nodeId)
    const nodes = await this.#survivorsAt(now() + Math.min(grace, BEFORE_SNAPSHOT), isNew, survival)
    // Take the snapshot before the long wait, so that the wait can be skipped if no survivor is the app's fault.
    const { explanation, resumedAt } = await this.#firstExplanation(nodes)
    const hasHadGrace = ({ nodeId }: SurvivingNode) => (this.#survivingSince.get(nodeId) ?? Infinity) + grace < began
    this.assumeLasting(
      explanation.leaks.flatMap(({ nodes: held, signature }) => (held.some(hasHadGrace) ? signature : [])),
    )
    if (grace <= BEFORE_SNAPSHOT || !this.#wantsGrace(explanation)) return this.#conclude(explanation, survival)
    // The app was paused for the snapshot, which on a large heap can use up the whole grace period.
    const until = Math.max(began + grace, resumedAt + grace / 2)
    return this.#conclude(await this.#afterGrace(explanation, nodes, until, survival), survival)
  }

  async #firstExplanation(nodes: SurvivingNode[]): Promise<{ explanation: Explanation; resumedAt: number }> {
    let resumedAt: number | undefined
    const explanation = await this.#snapshot(nodes, () => {
      resumedAt = now()
    })
    // Shared state appears in no report. Mark such nodes as reported, so that they do not cause another snapshot.
    for (const { nodeId, survivors } of nodes)
      if (survivors.every(({ kind }) => kind === 'state')) this.#reported.add(nodeId)
    return { explanation, resumedAt: resumedAt ?? now() }
  }

  #wantsGrace({ leaks, unexplained }: Explanation): boolean {
    return unexplained.length > 0 || leaks.some((leak) => !this.#proved.has(leak.signature))
  }

  /**
   * The nodes that are alive at `deadline`, or as soon as the page has no pending work. Set `mayPass` to wait
   * regardless, for a holder such as a promise, which is not visible as pending work. Reasons for not judging are added
   * to `survival`.
   */
  async #survivorsAt(deadline: number, covers: (node: SurvivingNode) => boolean, survival: Survival, mayPass = false) {
    const { collect, outwait } = this.#heap
    const grace = Math.max(deadline - now(), 0)
    const judgement = await checkLeaks(this.#agent, { collect, grace, covers, outwait: mayPass ? undefined : outwait })
    if (judgement.status === 'could-not-judge') {
      survival.doubts = [`${judgement.reason} Run the check again.`]
      survival.judged.clear()
      return []
    }
    const missed = judgement.unjudged - this.#unjudged
    this.#unjudged = judgement.unjudged
    if (missed > 0)
      survival.doubts.push(
        `${missed} finished nodes were not judged, as too many were waiting. Check after fewer steps.`,
      )
    return judgement.nodes
  }

  /**
   * The explanation after the blamed nodes have had until `deadline` to be collected. A new snapshot is taken only if
   * the result may differ.
   */
  async #afterGrace(
    first: Explanation,
    nodes: SurvivingNode[],
    deadline: number,
    survival: Survival,
  ): Promise<Explanation> {
    const suspects = new Set(
      [...first.leaks.flatMap((leak) => leak.nodes), ...first.unexplained].map(({ nodeId }) => nodeId),
    )
    const isSuspect = ({ nodeId }: SurvivingNode) => suspects.has(nodeId)
    const isPassing = first.leaks.some(({ cause, signature }) => PASSING.has(cause) && !this.#proved.has(signature))
    const left = await this.#survivorsAt(deadline, isSuspect, survival, isPassing || first.unexplained.length > 0)
    if (!isPassing && countSurvivors(left) === countSurvivors(nodes.filter(isSuspect))) return first
    const second = await this.#snapshot(left)
    const cleared = (reports: LeakReport[]) =>
      reports
        .map((report) => ({ ...report, nodes: report.nodes.filter((node) => !isSuspect(node)) }))
        .filter((report) => report.nodes.length > 0)
    return {
      ...second,
      excused: [...second.excused, ...cleared(first.excused)],
      kept: [...second.kept, ...cleared(first.kept)],
    }
  }

  async #conclude(explanation: Explanation, survival: Survival): Promise<Survival> {
    const { leaks, unexplained } = explanation
    for (const { cause, signature } of leaks) if (!PASSING.has(cause)) this.#proved.add(signature)
    await this.ledger.catchUp()
    if (unexplained.length > 0)
      survival.doubts.push(`The heap snapshot does not show what holds ${nameNodes(unexplained)}. Run the check again.`)
    const reported = (list: 'leaks' | 'kept' | 'excused') => explanation[list].map((report) => this.#report(report))
    return { ...survival, leaks: reported('leaks'), kept: reported('kept'), excused: reported('excused') }
  }

  async #snapshot(nodes: SurvivingNode[], onTaken?: () => void): Promise<Explanation> {
    return nodes.length > 0 ? this.#heap.explain(nodes, onTaken) : { leaks: [], kept: [], excused: [], unexplained: [] }
  }

  /** How many nodes of each route have finished since the last check. */
  async #newlyFinished(isJudged: (route: string) => boolean): Promise<Map<string, number>> {
    // This call makes a router that keeps hidden screens finish them, so that they are counted.
    if (this.#agent.info.isAttached) await this.#agent.call('armLeakCheck', {})
    await this.ledger.catchUp()
    const before = this.#counted
    this.#counted = new Map(this.ledger.finished)
    const counts = [...this.#counted].map(([route, count]) => [route, count - (before.get(route) ?? 0)] as const)
    return new Map(counts.filter(([route, count]) => count > 0 && isJudged(route)))
  }

  #report(report: LeakReport): Holder {
    const nodes = report.nodes.map(({ nodeId, route, path, commandSeq, survivors, tallies }) => {
      this.#reported.add(nodeId)
      // Remove duplicate labels: a component has two fibers, and a list has many rows.
      const labels = new Map<string, WatchedLabel>()
      for (const { kind, name } of survivors)
        labels.set(`${kind}:${name}`, name === undefined ? { kind } : { kind, name })
      return {
        nodeId,
        route,
        path,
        commandSeq,
        finishedBy: this.ledger.commandAt(commandSeq),
        survivors: [...labels.values()],
        tallies,
      }
    })
    return { ...report, nodes, count: nodes.length }
  }
}
