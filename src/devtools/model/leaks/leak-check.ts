import { checkLeaks } from '../../../bridge/check-leaks.ts'
import type { AgentClient } from '../../../bridge/connection.ts'
import type { GrowthVerdict, Progress } from '../../../bridge/launcher.ts'
import { messageOf } from '../../../core/commands/rejection.ts'
import type { LeakedNode } from '../../../leaks/judge/evidence.ts'
import { judge } from '../../../leaks/judge/judge.ts'
import type { Leak as Report } from '../../../leaks/judge/verdict.ts'
import { GRACE } from '../../../leaks/limits.ts'
import type { Explanation } from '../../../leaks/holders/explain-leaks.ts'
import type { SurvivingNode } from '../../../leaks/watch/watcher.ts'
import type { PanelHost } from '../../host/host.ts'
import { explainSnapshot } from './explain-snapshot.ts'
import { groupBy } from '../group-by.ts'
import type { PageLog } from '../page-log.ts'
import { sourceReader } from '../sources.ts'

/**
 * A group of leaked nodes. They share a cause if a heap snapshot has found the cause, and otherwise they share a path.
 */
export interface LeakedGroup {
  readonly nodes: readonly LeakedNode[]
  readonly report?: Report
}

/** The outcome of a leak check in which a garbage collection was confirmed. */
export interface CheckOutcome {
  readonly page: PageLog
  /** The `seq` of the page's last entry when the check began. Nodes that finished later were not checked. */
  readonly seq: number
  /** All nodes that survived the collection, including the excused nodes. */
  readonly survivors: SurvivingNode[]
  readonly leaks: readonly LeakedGroup[]
  /**
   * Nodes of which only DOM elements survived. The browser also retains elements (for undo, or for DevTools), so only a
   * heap snapshot can tell whether these nodes leaked.
   */
  readonly doubtful: readonly SurvivingNode[]
  /** Held by a library that is known to do so on purpose. */
  readonly kept: readonly Report[]
  /** Held only by the console, React or the browser. */
  readonly excused: readonly Report[]
  /** The number of finished nodes that were not checked, because too many nodes were waiting. */
  readonly unjudged: number
  /** Set once the screens have been visited again. */
  readonly growth?: Pick<GrowthVerdict, 'measured' | 'notes' | 'doubts'>
}

const byPath = (nodes: readonly SurvivingNode[]): LeakedGroup[] =>
  [...groupBy(nodes, (node) => node.path).values()].map((group) => ({ nodes: group }))

const isDoubtful = ({ survivors }: SurvivingNode) => survivors.every(({ kind }) => kind === 'element')

/** Counts the nodes that have finished since a verdict, and the verdict's leaked nodes that were collected later. */
export function changesSince({ page, seq, leaks, growth }: CheckOutcome): { finished: number; collected: number } {
  // A growth measurement finishes and releases nodes itself, and has already checked those nodes.
  const lives = growth ? [] : [...page.lives.values()]
  const leaked = new Set(leaks.flatMap(({ nodes }) => nodes.map(({ nodeId }) => nodeId)))
  return {
    finished: lives.filter(({ finishedSeq = 0 }) => finishedSeq > seq).length,
    collected: lives.filter(({ node, collectedAt }) => leaked.has(node.id) && collectedAt !== undefined).length,
  }
}

/** Runs the panel's leak checks, and keeps the latest verdict. */
export class LeakCheck {
  verdict: CheckOutcome | undefined
  /** The progress of the work that is running. */
  work: Progress | undefined
  /** Set while growth is measured. */
  measuring: AbortController | undefined
  /** Why the last step could not be done. */
  problem: string | undefined
  readonly #host: PanelHost
  readonly #changed: () => void

  constructor(host: PanelHost, changed: () => void) {
    this.#host = host
    this.#changed = changed
  }

  /**
   * Returns the verdict for a page. A growth measurement ends with a reload, so its verdict applies to the next page
   * too.
   */
  verdictOn(page: PageLog | undefined): CheckOutcome | undefined {
    return this.verdict?.page === page || this.verdict?.growth ? this.verdict : undefined
  }

  /**
   * Checks the finished nodes for leaks. If a node survived and the launcher is available, also finds what retains it.
   */
  async check(agent: AgentClient, page: PageLog): Promise<void> {
    let judged: CheckOutcome | undefined
    await this.#attempt('Collecting garbage…', 'Could not judge', async () => {
      this.verdict = undefined
      // The panel learns of a navigation only after the app has painted it, so the agent's log may have newer entries.
      const { entries } = await agent.call('read', { after: page.lastSeq })
      const seq = entries.at(-1)?.seq ?? page.lastSeq
      const judgement = await checkLeaks(agent, { collect: () => this.#host.collect(agent.info), grace: GRACE })
      if (judgement.status !== 'judged') throw new Error(judgement.reason)
      const { nodes, unjudged } = judgement
      const [leaks, doubtful] = [byPath(nodes.filter((node) => !isDoubtful(node))), nodes.filter(isDoubtful)]
      judged = { page, seq, survivors: nodes, leaks, doubtful, kept: [], excused: [], unjudged }
    })
    // The snapshot may excuse some survivors, so try it before reporting any node as leaked.
    const { explain } = this.#host
    if (explain) await this.#explain(judged, 'Taking a heap snapshot…', explain)
    if (judged && !this.verdict) this.#settle(judged)
    this.#changed()
  }

  /** Asks the launcher to visit the finished screens again. Each report lists only the nodes that the user has left. */
  async measureGrowth(agent: AgentClient): Promise<void> {
    const { verdict } = this
    const { measureGrowth } = this.#host
    if (!verdict || !measureGrowth) return
    await this.#attempt('Visiting the finished screens again…', 'Could not measure growth', async () => {
      const tell = (progress: Progress) => {
        this.work &&= progress
        this.#changed()
      }
      this.measuring = new AbortController()
      this.#changed()
      const measuring = measureGrowth(agent.info, tell, this.measuring.signal).finally(() => {
        this.measuring = undefined
      })
      const { leaks, kept, ...growth } = await measuring
      const nodesOf = ({ nodes }: Report) =>
        nodes.filter(({ nodeId }) => verdict.survivors.some((node) => node.nodeId === nodeId))
      const unexplained = verdict.leaks.filter(({ report }) => !report)
      const measured = leaks.map((report) => ({ nodes: nodesOf(report), report }))
      this.#settle({ ...verdict, leaks: [...measured, ...unexplained], kept, growth })
    })
  }

  /** Explains the verdict from a snapshot that was taken after it. */
  explainFrom(file: File, agent: AgentClient | undefined): Promise<void> {
    const label = `Reading ${file.name}…`
    return this.#explain(this.verdict, label, async (nodes) => {
      const explanation = await explainSnapshot(file, nodes, {
        fetchText: agent ? sourceReader(agent) : async () => undefined,
        onProgress: (share) => {
          this.work = { label, share }
          this.#changed()
        },
      })
      const { leaks, kept, excused, unexplained } = explanation
      if (leaks.length || kept.length || excused.length || !unexplained.length) return explanation
      throw new Error(`${file.name} does not show these nodes. Take it from this page, after the check.`)
    })
  }

  async #explain(
    verdict: CheckOutcome | undefined,
    label: string,
    explain: (nodes: SurvivingNode[]) => Promise<Explanation>,
  ): Promise<void> {
    if (!verdict?.survivors.length) return
    await this.#attempt(label, 'Could not find the holders', async () => {
      const { unexplained, ...holders } = await explain(verdict.survivors)
      const { leaks, kept, excused } = judge({ survival: { ...holders, doubts: [], judged: new Map() } }).verdict
      const explained = leaks.map((report) => ({ nodes: report.nodes, report }))
      this.#settle({ ...verdict, leaks: [...explained, ...byPath(unexplained)], doubtful: [], kept, excused })
    })
  }

  #settle(verdict: CheckOutcome): void {
    const leaked = new Set(verdict.leaks.flatMap((leak) => leak.nodes.map((node) => node.nodeId)))
    for (const [id, life] of verdict.page.lives) life.isLeaked = leaked.has(id)
    this.verdict = verdict
  }

  async #attempt(label: string, failure: string, step: () => Promise<void>): Promise<void> {
    if (this.work) return
    this.work = { label }
    this.problem = undefined
    this.#changed()
    await step().catch((error: unknown) => {
      this.problem = `${failure}. ${messageOf(error)}`
    })
    this.work = undefined
    this.#changed()
  }
}
