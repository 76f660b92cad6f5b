/** What the presenter keeps for a node while it is mounted. */
export interface Mounted {
  readonly element: HTMLElement
  /** What the user pressed to open it. */
  source?: WeakRef<HTMLElement>
  /** What had the focus in it when it was covered. */
  trigger?: WeakRef<HTMLElement>
  /** The transition that the command which opened it chose. */
  transition?: string | undefined
}
