import type { AgentClient, Connection } from '../../bridge/connection.ts'
import type { HeardTrail } from '../../bridge/trail.ts'
import { HeardTrails } from '../../causes/heard-trails.ts'
import type { Navigation } from '../../causes/navigation.ts'
import type { Tracer } from '../../causes/tracer.ts'
import type { Finding } from '../../findings/finding.ts'
import { identify, NavigationLog } from '../../findings/navigation-log.ts'

/** The parts of an app in a tab that are needed to read its navigations. */
export interface ReadApp {
  readonly agent: AgentClient
  readonly connection: Connection
  readonly tracer: Tracer
}

export type AtStep<Thing> = Thing & { step: number }

/** An answer with no more entries than this was not cut short by the batch size. */
const FEW_ENTRIES = 200

/** Reads the log of a tab's app as it grows, over page loads too, and traces it to navigations and findings. */
export class NavigationReader {
  /** Entries that are read from now on belong to this step. */
  step = 0
  readonly navigations: AtStep<{ navigation: Navigation }>[] = []
  /** Each finding is stored only once. */
  readonly findings = new Map<string, AtStep<Finding>>()
  readonly stop: () => void
  readonly #app: ReadApp
  readonly #connection: Connection
  readonly #log = new NavigationLog()
  /** For each agent, the sequence number of the last entry that was read. */
  readonly #lastSeqs = new Map<AgentClient, number>()
  readonly #untraced = new HeardTrails<AtStep<{ heard: HeardTrail }>>()
  #isOn = true

  constructor(app: ReadApp) {
    const { connection } = app
    const { name, ordinal, frame } = app.agent.info
    this.#app = app
    this.#connection = connection
    const followNew = () => {
      const isTheApps = ({ info }: AgentClient) =>
        info.frame === frame &&
        (info.isAttached || (info.name === name && info.ordinal === ordinal) || app.agent.info.isAttached)
      for (const agent of connection.agents)
        if (!this.#lastSeqs.has(agent) && isTheApps(agent)) void this.#follow(agent)
    }
    const unlisten = connection.onChange(followNew)
    followNew()
    this.stop = () => {
      this.#isOn = false
      unlisten()
    }
  }

  /** Reads all log entries up to now. */
  async catchUp(): Promise<void> {
    const agents = this.#connection.agents.filter((agent) => this.#lastSeqs.has(agent))
    const now = Date.now()
    // Errors are ignored here, because the step itself reports a page that has closed or hangs.
    for (const agent of agents) while ((await this.#hear(agent, false).catch(() => Infinity)) < now) continue
  }

  /** Catches up, and traces the entries that have been read. Returns the new findings. */
  async trace(): Promise<AtStep<Finding>[]> {
    await this.catchUp()
    const known = this.findings.size
    for (const {
      heard: { trail, isLoad, ...outcome },
      step,
    } of this.#untraced.takeAll()) {
      const { navigation, findings } = this.#log.add({ ...(await this.#app.tracer.trail(trail)), ...outcome }, isLoad)
      if (navigation && navigation !== this.navigations.at(-1)?.navigation) this.navigations.push({ navigation, step })
      for (const finding of findings)
        if (!this.findings.has(identify(finding))) this.findings.set(identify(finding), { ...finding, step })
    }
    return [...this.findings.values()].slice(known)
  }

  /** Reads the log continuously. Otherwise the last entries before a page load would be lost with the page. */
  async #follow(agent: AgentClient): Promise<void> {
    this.#lastSeqs.set(agent, 0)
    try {
      while (this.#isOn) await this.#hear(agent, true)
    } catch {
      // The page has gone.
    }
  }

  /**
   * Returns the time up to which the log has been read. Callers stop by time, as an app in a loop always has more
   * entries.
   */
  async #hear(agent: AgentClient, wait: boolean): Promise<number> {
    const { entries } = await agent.call('read', { after: this.#lastSeqs.get(agent)!, wait })
    const fresh = entries.filter(({ seq }) => seq > this.#lastSeqs.get(agent)!)
    for (const entry of fresh) {
      this.#lastSeqs.set(agent, entry.seq)
      if (!('trail' in entry) || !entry.trail) continue
      const { status = 'applied', code } = entry.type === 'command' ? entry : {}
      const heard = { trail: entry.trail, isLoad: entry.type === 'tree', status, code, endedAt: entry.time }
      this.#untraced.add({ heard, step: this.step })
    }
    return entries.length > FEW_ENTRIES ? entries.at(-1)!.time : Infinity
  }
}
