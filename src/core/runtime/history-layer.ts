import type { NavigationNode } from '../tree/tree.ts'
import type { LiveCoordinator } from './live-coordinator.ts'

/**
 * What `navscope/history` offers to the core and the views. Not a public API, since all three are released together.
 */
export interface HistoryLayer {
  /**
   * The tree that a server renders for this page from the URL alone. False in hash mode, where the server does not
   * receive the app's URL.
   */
  readonly served: NavigationNode | false
  /** Gives the `href` for one of the app's URLs, with the base path or the hash mode applied. */
  readonly bar: { hrefOf(url: string): string }
  /** Called when a coordinator has gained or lost a leave guard. */
  guardsChanged(coordinator: LiveCoordinator): void
}

/** The interface through which the tooling reads and controls the browser's history. */
export interface ToolingHistory {
  /** The app's URL in the address bar now, or undefined if the address is outside the base path. */
  url(): string | undefined
  /** The URLs of the app's own history entries, oldest first, and the index of the current entry. */
  entries(): { readonly urls: readonly string[]; readonly index: number }
  /**
   * Acts like the browser's Back (-1) or Forward (1). Does nothing and returns false if the target entry is not the
   * app's.
   */
  go(delta: number): boolean
  /** During a command with the cause `history`, how many entries the user moved. 0 for a page load or an edited URL. */
  readonly delta: number
  /**
   * Whether a history traversal or a delayed write is pending, so that the address bar may still differ from the tree.
   */
  readonly isBusy: boolean
}
