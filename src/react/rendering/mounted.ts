/** What the presenter keeps for a node while it is mounted. */
export interface MountedNode {
  readonly element: HTMLElement
  /** The control that the user pressed to open the node. */
  source?: WeakRef<HTMLElement>
  /** The control that had the focus when the node was covered. */
  trigger?: WeakRef<HTMLElement>
  /** The transition that was set by the command that opened the node. */
  transition?: string | undefined
}
