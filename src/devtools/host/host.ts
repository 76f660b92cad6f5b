import type { GrowthVerdict, Progress } from '../../bridge/launcher.ts'
import type { AgentInfo } from '../../bridge/protocol.ts'
import type { Transport } from '../../bridge/transport.ts'
import type { ServerRedirect } from '../../causes/server-redirects.ts'
import type { Explanation, SourceLocation } from '../../leaks/holders/index.ts'
import type { SurvivingNode } from '../../leaks/watch/watcher.ts'
import type { ReplaySetup } from '../../recording/whole/replay-setup.ts'

/** Puts an agent into a page that has none. */
export interface Attacher {
  /** Attaches now, and to each later page of the same origin in this tab. */
  start(): Promise<void>
  stop(): Promise<void>
}

/**
 * Prepares the tab for its next page load: for a whole recording, for the replay of a whole recording, or for normal
 * use again.
 */
export interface TabKeeper {
  /** `hosts` are the hosts of the app's servers. Rejects if the tab's requests to the backend cannot be blocked. */
  prepare(replay?: { replaySetup: ReplaySetup; hosts: readonly string[] }): Promise<void>
}

/** What a host knows of the app's requests. */
export interface HostScripts {
  /** The URLs of the scripts that have run, the latest last. */
  list(): Promise<string[]>
  /** Returns the text of a script as it ran, if the host still has it. */
  read?(url: string): Promise<string | undefined>
  redirects?(): readonly ServerRedirect[]
}

/**
 * Where the panel runs: in DevTools, in the toolbar button's popup, or as an ordinary page. A host leaves undefined the
 * features that it lacks.
 */
export interface PanelHost {
  readonly transport: Transport
  readonly attacher?: Attacher
  readonly keeper?: TabKeeper
  readonly scripts?: HostScripts
  /** Forces a garbage collection in the app, or tries to. */
  collect(app: AgentInfo): Promise<unknown>
  /** Shows a place in the Sources panel. Lines and columns count from 1. */
  readonly openSource?: (place: SourceLocation) => void
  /** Shows in the Sources panel the component that the agent has last picked. */
  readonly openComponent?: (app: AgentInfo) => Promise<void>
  /** Takes a heap snapshot and finds what retains `nodes`. */
  readonly explain?: ((nodes: SurvivingNode[]) => Promise<Explanation>) | undefined
  /** Visits the finished screens again, and finds what grows. */
  readonly measureGrowth?:
    | ((app: AgentInfo, tell: (progress: Progress) => void, signal: AbortSignal) => Promise<GrowthVerdict>)
    | undefined
  /** A recording to show in place of an app. */
  readonly file?: Promise<File>
  /** The host of the app's page URL, if it is known without an agent. */
  readonly page?: string
  /** Set if the panel only shows the recording with this id, for a tester to review. */
  readonly review?: { id: number }
}
