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
  /** Takes a snapshot, and says what holds the survivors. It calls `onTaken` when the app can run again. */
  explain(nodes: SurvivingNode[], onTaken?: () => void): Promise<Explanation>
}

/** Holders that may let go during the grace period, and leave the survivor to one that is not to blame. */
const PASSING = new Set<Cause>(['timeout', 'timer', 'request', 'promise', 'animation-frame', 'callback', 'unknown'])

const countSurvivors = (nodes: SurvivingNode[]) => nodes.reduce((sum, node) => sum + node.survivors.length, 0)
const nameNodes = (nodes: SurvivingNode[]) => [...new Set(nodes.map((node) => node.path))].slice(0, 5).join(', ')

/** Finds the holders of one agent's finished nodes, each of them once however often it is asked. */
export class LeakChecker {
  readonly ledger: NodeLedger
  readonly #agent: AgentClient
  readonly #heap: Heap
  readonly #reported = new Set<number>()
  /** The signatures of lasting causes that have had their grace already. */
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

  /** Spares these holders their grace period, which an earlier check has given them. */
  assumeLasting(signatures: readonly string[]): void {
    for (const signature of signatures) this.#proved.add(signature)
  }

  /** The finished nodes that outlive a collection now, or once what is under way within `grace` has ended. */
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
   * Finds what holds the nodes that have finished since the last call, of those that it `covers`. It waits, and takes a
   * snapshot, only if something survives.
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
    // The snapshot comes before the long wait, so that what is no fault of the app's does not cost that wait.
    const { explanation, resumedAt } = await this.#firstExplanation(nodes)
    const hasHadGrace = ({ nodeId }: SurvivingNode) => (this.#survivingSince.get(nodeId) ?? Infinity) + grace < began
    this.assumeLasting(
      explanation.leaks.flatMap(({ nodes: held, signature }) => (held.some(hasHadGrace) ? signature : [])),
    )
    if (grace <= BEFORE_SNAPSHOT || !this.#wantsGrace(explanation)) return this.#conclude(explanation, survival)
    // The app stood still for the snapshot, which on a large heap can take all of the grace period.
    const until = Math.max(began + grace, resumedAt + grace / 2)
    return this.#conclude(await this.#afterGrace(explanation, nodes, until, survival), survival)
  }

  async #firstExplanation(nodes: SurvivingNode[]): Promise<{ explanation: Explanation; resumedAt: number }> {
    let resumedAt: number | undefined
    const explanation = await this.#snapshot(nodes, () => {
      resumedAt = now()
    })
    // Shared state is in no report, and need not cost another snapshot.
    for (const { nodeId, survivors } of nodes)
      if (survivors.every(({ kind }) => kind === 'state')) this.#reported.add(nodeId)
    return { explanation, resumedAt: resumedAt ?? now() }
  }

  #wantsGrace({ leaks, unexplained }: Explanation): boolean {
    return unexplained.length > 0 || leaks.some((leak) => !this.#proved.has(leak.signature))
  }

  /**
   * What is alive at `deadline`, or as soon as the page has nothing under way. `mayPass` is for a holder that can let go
   * with no sign of that, as a promise does. Why it could not judge goes into `survival`.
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

  /** The explanation once the blamed nodes have had until `deadline` to go. It takes a new snapshot only if that may differ. */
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
    // A router that keeps screens out of sight finishes them now, and they must be counted.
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
      // A component has two fibers, and a list has many rows.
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
