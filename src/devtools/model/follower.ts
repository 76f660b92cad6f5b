import { nextTask } from '../../bridge/clock.ts'
import { AgentGoneError, type AgentClient, type Connection } from '../../bridge/connection.ts'
import type { AgentInfo } from '../../bridge/protocol.ts'
import type { Status, WireRoute } from '../../bridge/wire.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import type { PanelHost } from '../host/host.ts'
import { PageLog } from './page-log.ts'
import { tracerFor } from './sources.ts'
import { Timeline } from './timeline.ts'

/** After a reload, how many milliseconds to wait for the shown navigator to return before showing another navigator. */
const COMEBACK = 1_500
const RETRY = 1_000
const REMEMBERED_PAGES = 16

const isNamesake = (a: AgentInfo, b: AgentInfo) =>
  a.name === b.name && a.page === b.page && a.frame === b.frame && a.isAttached === b.isAttached

/** Picks the agent to show, and keeps the timeline up to date with it. */
export class Follower {
  readonly connection: Connection
  timeline = new Timeline()
  /** Undefined before the first agent is found, and while the connection is lost. */
  agent: AgentClient | undefined
  /** The log of the current agent, or of the last agent if the connection is lost. */
  page: PageLog | undefined
  status: Status | undefined
  routes: WireRoute[] = []
  /** Why the agent's answers cannot be read. */
  fault: string | undefined
  keepsLog = false
  /** The pages in the timeline, kept so that a page that returns from the back/forward cache continues its log. */
  #pages: PageLog[] = []
  #known: readonly AgentClient[] = []
  /** The connected agents that arrived since the shown agent was picked, and did not replace it. */
  #passedOver: AgentClient[] = []
  #isChosen = false
  #fallback: ReturnType<typeof setTimeout> | undefined
  readonly #changed: () => void
  readonly #host: Pick<PanelHost, 'scripts'>

  constructor(connection: Connection, changed: () => void, host: Pick<PanelHost, 'scripts'> = {}) {
    this.#host = host
    this.connection = connection
    this.#changed = changed
    connection.onChange(() => this.#review())
  }

  /** Shows the agent that the user chose. A newer navigator with the same name does not replace this choice. */
  choose(agent: AgentClient): void {
    this.#isChosen = true
    if (agent !== this.agent) this.#follow(agent, false)
  }

  keepLog(keepsLog: boolean): void {
    this.keepsLog = keepsLog
    this.#changed()
  }

  /** Whether the timeline has the log of `page`. */
  shows(page: PageLog): boolean {
    return this.#pages.includes(page)
  }

  #review(): void {
    const { agents } = this.connection
    const arrived = agents.find((agent) => !this.#known.includes(agent))
    this.#known = agents
    this.#passedOver = this.#passedOver.filter((agent) => agents.includes(agent))
    if (this.agent && !agents.includes(this.agent)) {
      this.agent = undefined
      this.#awaitComeback()
    }
    if (arrived) this.#greet(arrived)
    this.#changed()
  }

  #takesOver(info: AgentInfo): boolean {
    const shown = this.page?.info
    if (!shown) return true
    // A hot update creates a second navigator with the same name. The first keeps running but is no longer rendered.
    if (isNamesake(shown, info)) return !this.#isChosen || (!this.agent && shown.ordinal === info.ordinal)
    if (info.frame) return false
    // An attached agent is only a substitute: after a reload, the app's own agent may be about to return.
    return !!shown.isAttached || (!this.agent && !this.#isChosen && !info.isAttached)
  }

  #greet(arrived: AgentClient): void {
    if (this.#takesOver(arrived.info)) this.#follow(arrived, this.keepsLog)
    else {
      this.#passedOver.push(arrived)
      if (!this.agent) this.#awaitComeback()
    }
  }

  /**
   * Shows an agent that was passed over, unless the lost agent returns first. That includes agents from before the
   * loss: two pages may run in different processes, so the next page's agent can arrive before the last page's has
   * gone.
   */
  #awaitComeback(): void {
    if (this.#passedOver.length === 0) return
    this.#fallback ??= setTimeout(() => {
      this.#fallback = undefined
      if (this.#passedOver[0]) this.#follow(this.#passedOver[0], this.keepsLog)
    }, COMEBACK)
  }

  #follow(agent: AgentClient, keepsLog: boolean): void {
    clearTimeout(this.#fallback)
    this.#fallback = undefined
    this.#passedOver = []
    this.fault = undefined
    this.status = undefined
    const { info } = agent
    if (info.id !== this.page?.info.id) {
      if (this.page) this.page.leftAt = Date.now()
      if (keepsLog && this.page) this.timeline.notice(`Navigated to ${info.name} on ${info.page}`)
      else [this.timeline, this.#pages] = [new Timeline(), []]
      this.page = this.#pages.find((page) => page.info.id === info.id)
      this.routes = []
    }
    if (!this.page) {
      this.page = new PageLog(info)
      this.#pages = [...this.#pages.slice(-REMEMBERED_PAGES), this.page]
    }
    this.page.leftAt = undefined
    this.agent = agent
    void this.#read(agent, this.page)
    this.#changed()
  }

  async #read(agent: AgentClient, page: PageLog): Promise<void> {
    const isShown = () => this.agent === agent && this.page === page
    // Use a new tracer for each page, because the script at a URL may have changed since the previous page.
    const tracer = tracerFor(this.#host, () => this.agent)
    let heard: number | undefined
    for (let wait = false; isShown();) {
      try {
        const batch = await agent.call('read', { after: page.lastSeq, wait, heard })
        // A router may discover more routes while it runs.
        const isNew = (route: string) => !page.visits.has(route) && !this.routes.some(({ name }) => name === route)
        const hasNewRoute = batch.entries.some((entry) => 'put' in entry && entry.put.some(({ route }) => isNew(route)))
        const routes = !wait || hasNewRoute ? await agent.call('routes', {}) : this.routes
        if (!isShown()) return
        const changes = this.timeline.add(page, batch)
        const hasCauses = changes.length > 0 || batch.status.loading || this.status?.loading
        const traced = hasCauses && this.timeline.causes.add(changes, batch.status.loading, tracer)
        Object.assign(this, { status: batch.status, routes, fault: undefined })
        wait = true
        heard = batch.heard
        // A cached cause is ready at once, so wait one task in order to draw it together with its command.
        const isLate = traced && (await Promise.race([traced.then(() => false), nextTask().then(() => true)]))
        if (isLate) void traced.then(this.#changed)
        this.#changed()
      } catch (error) {
        if (error instanceof AgentGoneError || !isShown()) return
        this.fault = messageOf(error)
        this.#changed()
        await new Promise((resolve) => setTimeout(resolve, RETRY))
      }
    }
  }
}
