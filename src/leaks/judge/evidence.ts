import type { LeakReport } from '../holders/explain-leaks.ts'
import type { Part, Remains } from '../origins/blame.ts'
import type { Origin } from '../origins/origin.ts'
import type { ByRepeat } from '../watch/ledger.ts'
import type { WatchedLabel } from '../watch/watcher.ts'

/** A finished node that is still in memory. */
export interface LeakedNode {
  /** Absent for a node of a page that has gone since. */
  nodeId?: number | undefined
  route: string
  /** Route names from the root: `app/main/shop/deals`. */
  path: string
  commandSeq?: number | undefined
  /** The command that finished it, in words: `pop`. */
  finishedBy?: string | undefined
  /** What is left of it. */
  survivors: WatchedLabel[]
  /** The growth watch's tallies whose things lie on the paths to it. */
  tallies?: number[] | undefined
}

/** One cause that a heap snapshot shows, with every finished node that it keeps alive. */
export interface Holder extends Omit<LeakReport, 'nodes'> {
  nodes: LeakedNode[]
}

/** What outlived a collection and the grace period, and what holds it. */
export interface Survival {
  leaks: Holder[]
  kept: Holder[]
  excused: Holder[]
  /** Why something could not be judged, each as a sentence with the fix. */
  doubts: string[]
  /** The route of each finished node that was looked for, with how many there were. */
  judged: Map<string, number>
}

/** What the judge knows of a scenario. */
export interface ScenarioFacts {
  name: string
  /** What is repeated: opening a route, a user's actions, the dialogs of a screen, or the turns of its polls. */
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
  /** Whether nothing of another scenario happened in it. */
  isAlone: boolean
  /** The scenario whose screen was left in it, if that was another. */
  left?: string | undefined
  isNewId?: boolean | undefined
}

/** Something that more is left of with each repeat. */
export interface Growing {
  remains: Remains
  parts: Part[]
  /** The scenario that proved it, and then the others that showed it. */
  scenarios: ScenarioFacts[]
  /** The numbers of the repeats that proved it. */
  repeats: number[]
  /** The data that its library had allocated for it, before it was released. */
  made?: Part[]
}

/** What repeating the scenarios has shown so far. */
export interface GrowthEvidence {
  scenarios: ScenarioFacts[]
  repeats: Repeat[]
  remains: Remains[]
  /** The finished screens that are alive, a part for each route, by the repeat that started them. */
  screens: Part[]
  /** The repeat that started each node, or -1 for one that started between two. */
  startedIn: Map<number, number>
  /** The finished nodes that are alive. */
  alive: Set<number>
  /** How much is alive of all that each repeat allocated. */
  bytes: ByRepeat
  /** What each repeat added to the page's array buffers. */
  buffers: ByRepeat
  /** The entries of collections are noted from this repeat on. */
  entriesFrom: number
  /** The repeats before this one have had their grace period. */
  gracedBefore: number
  /** The repeats that have set a timeout which is still waiting, and which may remove what they have left. */
  withTimeouts?: Set<number>
  /** What has been closed on the app's behalf, with the memory that went with it, in and outside the JavaScript heap. */
  released: { growing: Growing; bytes: ByRepeat; outsideHeap: ByRepeat }[]
  /** The signature of the one leak that is looked for. What cannot be that one is not worth many repeats. */
  sought?: string | undefined
  /** The callbacks of the timers and listeners that an earlier check in this page found leaked. */
  leakedCallbacks?: string[]
  /** For remains with no own code on their call stack, the own component that uses the library, if one was found. */
  users: Map<string, Origin | undefined>
  /** The routes that were started in more than one repeat. */
  measured: string[]
  /** Why own code cannot be told from a library's, if it cannot. */
  whyNoMaps?: string | undefined
  /** The signatures of leaks that an earlier check has shown to be neither passing nor bounded. */
  proved?: readonly string[] | undefined
}

/** A client leaves out what it cannot gather, and the verdict says so. */
export interface Evidence {
  survival?: Survival | undefined
  growth?: GrowthEvidence | undefined
  /** What had survived before the scenarios were repeated. */
  earlier?: Survival | undefined
  /** Whether that was after a person or a test, who may have done more than the scenarios do. */
  hadUser?: boolean | undefined
}
