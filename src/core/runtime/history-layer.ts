import type { NavigationNode } from '../tree/tree.ts'
import type { LiveCoordinator } from './live-coordinator.ts'

/** What `navscope/history` offers to the core and the views. Not public: they are released together. */
export interface HistoryLayer {
  /** The tree that a server, which has only the URL, renders for this page. False if it does not have even that. */
  readonly served: NavigationNode | false
  /** Gives the `href` for one of the app's URLs, with the base path or the hash mode applied. */
  readonly bar: { hrefOf(url: string): string }
  /** A coordinator has gained or lost a leave guard. */
  guardsChanged(coordinator: LiveCoordinator): void
}

/** What the tooling reads of the history, and does to it. */
export interface ToolingHistory {
  /** The app's URL as the address bar has it now, or undefined when that is outside the base path. */
  url(): string | undefined
  /** The app's URLs of the entries that are ours, oldest first, and which of them is current. */
  entries(): { readonly urls: readonly string[]; readonly index: number }
  /** As the browser's Back (-1) or Forward (1). False, and nothing happens, if that entry is not ours. */
  go(delta: number): boolean
  /** During a command with the cause `history`, how many entries the user moved. 0 for a page load or an edited URL. */
  readonly delta: number
  /** Whether a traversal or a put-off write is under way, so that the address bar may still differ from the tree. */
  readonly isBusy: boolean
}
