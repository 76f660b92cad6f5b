import type { Json } from '../values/codec.ts'
import type { Column, Kind, ModalKind } from './tree.ts'

export const SAVED_TREE_VERSION = 1

/** A node in a saved tree. It has no id: restoring keeps the running nodes that have the same route and params. */
export interface SavedNode {
  readonly route: string
  /** Absent for a screen. */
  readonly kind?: Kind
  /** Encoded, so that dates, big integers, maps and sets survive JSON. */
  readonly params?: Json
  readonly as?: ModalKind
  readonly column?: Column
  /** For tabs, every tab in order. */
  readonly children?: readonly SavedNode[]
  readonly modal?: SavedNode
  readonly selected?: number
  readonly hidesSidebar?: boolean
  /** True for a tab that has not been shown yet. */
  readonly idle?: boolean
  /**
   * True if the list of tabs was changed at run time. Otherwise, restoring uses the tabs that the current build
   * declares.
   */
  readonly customTabs?: boolean
}

/** A tree as plain JSON, for `restore`. Every later release of Navscope can read it. */
export interface SavedTree {
  readonly version: number
  readonly root: SavedNode
}
