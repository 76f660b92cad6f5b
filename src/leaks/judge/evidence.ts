import type { LeakReport } from '../holders/explain-leaks.ts'
import type { Part, Remains } from '../origins/group-by-origin.ts'
import type { Origin } from '../origins/origin.ts'
import type { ByRepeat } from '../watch/ledger.ts'
import type { WatchedLabel } from '../watch/watcher.ts'

/** A finished node that is still in memory. */
export interface LeakedNode {
  /** Absent if the node's page has been unloaded since. */
  nodeId?: number | undefined
  route: string
  /** Route names from the root: `app/main/shop/deals`. */
  path: string
  commandSeq?: number | undefined
  /** The command that finished the node, in words: `pop`. */
  finishedBy?: string | undefined
  /** The node's objects that are still alive. */
  survivors: WatchedLabel[]
  /** The ids of the growth watch's tallies whose things are on the retainer paths to the node. */
  tallies?: number[] | undefined
}

/** One cause that a heap snapshot shows, with every finished node that it keeps alive. */
export interface Holder extends Omit<LeakReport, 'nodes'> {
  nodes: LeakedNode[]
}

/** The objects that survived a garbage collection and the grace period, grouped by what holds them. */
export interface Survival {
  leaks: Holder[]
  kept: Holder[]
  excused: Holder[]
  /** Why something could not be judged, each as a sentence with the fix. */
  doubts: string[]
  /** For each route, how many of its finished nodes were checked. */
  judged: Map<string, number>
}

/** What the judge knows of a scenario. */
export interface ScenarioFacts {
  name: string
  /** What is repeated: opening a route, a user's actions, the dialogs of a screen, or the runs of its polls. */
  kind: 'visit' | 'actions' | 'dialogs' | 'polls'
  route: string
  /** Set once each of the ids that the app's links offer has been used. */
  hasUsedAllIds?: boolean
  /** Set if each repeat changes what the page shows, so that data may rightly add up. */
  addsContent?: boolean
}

export interface Repeat {
  number: number
  scenario: string
  /** True if no other scenario acted during this repeat. */
  isAlone: boolean
  /** The scenario whose screen was left during this repeat, if that was a different scenario. */
  left?: string | undefined
  isNewId?: boolean | undefined
}

/** Something that grows: each repeat leaves more of it behind. */
export interface Growing {
  remains: Remains
  parts: Part[]
  /** The scenario that proved the growth, followed by the other scenarios that showed it. */
  scenarios: ScenarioFacts[]
  /** The numbers of the repeats that proved the growth. */
  repeats: number[]
  /** The data that the library had allocated for the growing thing, measured before the thing was released. */
  made?: Part[]
}

/** What repeating the scenarios has shown so far. */
export interface GrowthEvidence {
  scenarios: ScenarioFacts[]
  repeats: Repeat[]
  remains: Remains[]
  /** The finished screens that are still alive: one part for each route, counted by the repeat that started them. */
  screens: Part[]
  /** The repeat that started each node, or -1 for a node that started between two repeats. */
  startedIn: Map<number, number>
  /** The finished nodes that are alive. */
  alive: Set<number>
  /** The bytes that each repeat allocated and that are still alive. */
  bytes: ByRepeat
  /** What each repeat added to the page's array buffers. */
  buffers: ByRepeat
  /** Entries added to collections are recorded from this repeat on. */
  entriesFrom: number
  /** The repeats before this one have had their grace period. */
  gracedBefore: number
  /** The repeats that set a timeout which is still waiting. That timeout may remove what the repeat left behind. */
  withTimeouts?: Set<number>
  /**
   * The things that were closed on the app's behalf, with the memory that this freed in and outside the JavaScript
   * heap.
   */
  released: { growing: Growing; bytes: ByRepeat; outsideHeap: ByRepeat }[]
  /** The signature of the only leak that is looked for. Remains that cannot be this leak do not get many repeats. */
  sought?: string | undefined
  /** The callbacks of the timers and listeners that an earlier check in this page found leaked. */
  leakedCallbacks?: string[]
  /**
   * For remains with none of the app's code on their call stack, the app's component that uses the library, if found.
   */
  users: Map<string, Origin | undefined>
  /** The routes that were started in more than one repeat. */
  measured: string[]
  /** Set if the app's code cannot be told from a library's code. The text gives the reason. */
  whyNoMaps?: string | undefined
  /** The signatures of leaks that an earlier check has shown to be neither temporary nor bounded. */
  proved?: readonly string[] | undefined
}

/** The input of the judge. A client omits what it cannot gather, and the verdict says what is missing. */
export interface Evidence {
  survival?: Survival | undefined
  growth?: GrowthEvidence | undefined
  /** What had survived before the scenarios were repeated. */
  earlier?: Survival | undefined
  /**
   * True if `earlier` was measured after a person or a test used the app. They may have done more than the scenarios
   * do.
   */
  hadUser?: boolean | undefined
}
