import { hasSplits } from '../containers/declared.ts'

/** A route's params, when their type is not known. */
export type Params = Readonly<Record<string, unknown>>

/** A screen, or one of the four containers. */
export type Kind = 'screen' | 'stack' | 'tabs' | 'switcher' | 'split'

/** How a modal looks. Any other string is a kind that the app defines. */
export type ModalKind = 'sheet' | 'fullScreen' | 'popover' | 'alert' | 'confirm' | (string & {})

/** A column of a split. */
export type Column = 'sidebar' | 'content' | 'detail'

/** How a node was opened. The first screen of a stack and the child of a switcher are `root`. */
export type Opened = 'root' | 'push' | 'tab' | 'modal' | Column

/** An entry in a tab bar. `id` is the id of the tab's node, and is set once the tab has been shown. */
export interface Tab {
  readonly route: string
  readonly params: Params
  readonly id?: number
}

/** One running instance of a route. Immutable: a node that a command leaves alone keeps its identity. */
export interface NavigationNode {
  readonly id: number
  readonly route: string
  readonly kind: Kind
  readonly params: Params
  /** The params as they were given, set only if the schema changed them. URLs and saved trees are made from these. */
  readonly input?: Params
  readonly opened: Opened
  /** The kind of modal, when `opened` is `modal`. */
  readonly as?: ModalKind
  /** A stack's screens from the root up, the started tabs, a switcher's one child or a split's columns. */
  readonly children: readonly NavigationNode[]
  /** The modal that this node presents. */
  readonly modal?: NavigationNode
  /** Every tab of a `tabs` node, started or not. */
  readonly tabs?: readonly Tab[]
  /** The selected index: in `tabs` for tabs, in `children` for a split. */
  readonly selected?: number
  /** For a split: whether the sidebar is hidden while another column is selected. */
  readonly hidesSidebar?: boolean
}

/** The whole tree, with the counter that ids come from. */
export interface NavigationState {
  readonly root: NavigationNode
  readonly nextId: number
}

/** A list of nodes from the root down. Each node is a child or the modal of the previous node. */
export type Chain = readonly NavigationNode[]

export function inputOf(node: NavigationNode): Params {
  return node.input ?? node.params
}

/** Returns the child that is in front, ignoring modals. */
export function frontChild(node: NavigationNode): NavigationNode | undefined {
  // Check for no children first, because reading an array at index -1 is slow in JavaScript engines.
  if (!node.children.length) return undefined
  if (node.tabs) return childWithId(node, node.tabs[node.selected!]!.id)
  return node.children[node.selected ?? node.children.length - 1]
}

export function childWithId(node: NavigationNode, id: number | undefined): NavigationNode | undefined {
  return node.modal && node.modal.id === id ? node.modal : node.children.findLast((child) => child.id === id)
}

/** Returns a copy of `chain` that is extended to the node that the user sees on top. */
export function toFront(chain: Chain): NavigationNode[] {
  return continueToFront([...chain])
}

function continueToFront(chain: NavigationNode[]): NavigationNode[] {
  let node = chain.at(-1)
  while (node) {
    node = node.modal ?? frontChild(node)
    if (node) chain.push(node)
  }
  return chain
}

/** The nodes of the active path. */
export function activeChain(root: NavigationNode): NavigationNode[] {
  return continueToFront([root])
}

export function pathOf(chain: Chain): string {
  return chain.map((node) => node.route).join('/')
}

/** A node's children, then its modal. */
export function nodesUnder(node: NavigationNode): readonly NavigationNode[] {
  return node.modal ? [...node.children, node.modal] : node.children
}

/** Returns `node` and the nodes in front within it, including those that a modal covers, from the back to the front. */
export function layersOf(node: NavigationNode | undefined): NavigationNode[] {
  return node ? [node, ...layersOf(frontChild(node)), ...layersOf(node.modal)] : []
}

export function holdsModal(node: NavigationNode | undefined): boolean {
  return !!node && (!!node.modal || holdsModal(frontChild(node)))
}

export function isSidebarHidden(split: NavigationNode): boolean {
  return !!(split.hidesSidebar && split.selected)
}

/**
 * Returns the nodes that are on screen with no modal over them, parents first. Every column of a split counts, except a
 * hidden sidebar.
 */
export function shownNodes(node: NavigationNode, shown: NavigationNode[] = []): NavigationNode[] {
  if (node.modal) return shownNodes(node.modal, shown)
  shown.push(node)
  const front = frontChild(node)
  if (hasSplits && node.kind === 'split' && !holdsModal(front))
    for (const column of node.children.slice(+isSidebarHidden(node))) shownNodes(column, shown)
  else if (front) shownNodes(front, shown)
  return shown
}
