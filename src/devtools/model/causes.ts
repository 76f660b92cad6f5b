import type { Loading, Trail } from '../../bridge/trail.ts'
import type { Hop, Issuer } from '../../causes/issuer.ts'
import type { Navigation, TracedCommand } from '../../causes/navigation.ts'
import type { Tracer } from '../../causes/tracer.ts'
import type { Finding } from '../../findings/finding.ts'
import { NavigationLog } from '../../findings/navigation-log.ts'
import type { LoggedChange } from './page-log.ts'

/** The cause of a change. `navigation` is undefined for a command that does not navigate. */
export interface Explained {
  command: TracedCommand
  navigation: Navigation | undefined
}

export interface StillLoading {
  hops: Hop[]
  waitsFor: Issuer[]
  startedAt: number
}

/** Traces the causes of the timeline's changes in order, as the scripts and their source maps are loaded. */
export class Causes {
  /** For each route, the routes that it has redirected to. The map is replaced whenever it changes. */
  redirects: ReadonlyMap<string, readonly string[]> = new Map()
  loading: StillLoading | undefined
  readonly #log = new NavigationLog()
  readonly #explained = new WeakMap<LoggedChange, Explained>()
  /** Changes are held weakly, because a warning stays after the timeline has dropped its lines. */
  readonly #changes = new WeakMap<TracedCommand, WeakRef<LoggedChange>>()
  #queue: Promise<unknown> = Promise.resolve()
  readonly #onFinding: (finding: Finding, change: LoggedChange) => void

  constructor(onFinding: (finding: Finding, change: LoggedChange) => void) {
    this.#onFinding = onFinding
  }

  of(change: LoggedChange): Explained | undefined {
    return this.#explained.get(change)
  }

  /** The change with which a navigation began. */
  startOf({ commands }: Navigation): LoggedChange | undefined {
    return this.#changes.get(commands[0]!)?.deref()
  }

  /** Resolves when these changes, and all earlier changes, have been traced. */
  add(changes: readonly LoggedChange[], loading: Loading | undefined, tracer: Tracer): Promise<unknown> {
    const trace = async () => {
      for (const change of changes) if (change.trail) await this.#explain(change, change.trail, tracer)
      this.loading = loading && {
        startedAt: loading.trail.startedAt,
        hops: await tracer.hops(loading.trail.hops),
        waitsFor: await Promise.all(loading.waitsFor.map((issuer) => tracer.issuer(issuer))),
      }
    }
    this.#queue = this.#queue.then(trace, trace)
    return this.#queue
  }

  async #explain(change: LoggedChange, trail: Trail, tracer: Tracer): Promise<void> {
    const { status = 'applied', code } = change.entry ?? {}
    const command = { ...(await tracer.trail(trail)), status, code, endedAt: change.time }
    const { navigation, findings } = this.#log.add(command, !change.entry)
    this.#explained.set(change, { command, navigation })
    this.#changes.set(command, new WeakRef(change))
    for (const finding of findings) this.#onFinding(finding, change)
    const hops = navigation?.hops.slice(-command.hops.length - 1) ?? []
    for (const [index, { route: to }] of hops.entries()) this.#noteRedirect(hops[index - 1]?.route, to)
  }

  #noteRedirect(from: string | undefined, to: string | undefined): void {
    const known = this.redirects.get(from!) ?? []
    if (from && to && from !== to && !known.includes(to))
      this.redirects = new Map(this.redirects).set(from, [...known, to])
  }
}
