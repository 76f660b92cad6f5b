import type { AgentInfo } from '../../bridge/protocol.ts'
import type { Transport } from '../../bridge/transport.ts'
import type { Explanation, SourceLocation } from '../../leaks/explain/index.ts'
import type { SurvivingNode } from '../../leaks/watch/watcher.ts'

/** Where the panel runs: in DevTools, or as an ordinary page. What a host cannot do, it leaves undefined. */
export interface PanelHost {
  readonly transport: Transport
  /** Forces a garbage collection in the app, or tries to. */
  collect(app: AgentInfo): Promise<unknown>
  /** Shows a place in the Sources panel. Lines and columns count from 1. */
  readonly openSource?: (place: SourceLocation) => void
  /** Takes a heap snapshot and finds what holds `nodes`. */
  readonly explain?: ((nodes: SurvivingNode[]) => Promise<Explanation>) | undefined
  /** A recording to show in place of an app. */
  readonly file?: Promise<File>
}
