import { activeChain, type NavigationNode } from '../../core/tree/tree.ts'
import type { NavigationViewProps } from '../navigation-view-props.ts'

interface Titled {
  readonly owner: { readonly props: Pick<NavigationViewProps, 'documentTitle'> } | undefined
}

/**
 * The titles of one view's screens. The first `useTitle` call creates the instance, so an app that uses no titles does
 * not bundle this class.
 */
export class Titles {
  readonly byId = new Map<number, string>()
  readonly #presenter: Titled
  /** The document's original title, saved while a screen's title replaces it. */
  #pageTitle: string | undefined

  constructor(presenter: Titled) {
    this.#presenter = presenter
  }

  /** Returns the title of the frontmost screen in `modal`, ignoring any modals above it. */
  ofModal(modal: NavigationNode): string | undefined {
    const chain = activeChain(modal)
    const end = chain.findIndex((node) => node !== modal && node.opened === 'modal')
    return this.#frontmost(end < 0 ? chain : chain.slice(0, end))
  }

  /**
   * Sets the document's title from the frontmost of `layers` that has a title. If no layer has a title, restores the
   * document's original title.
   */
  show(layers: readonly NavigationNode[]): void {
    const { documentTitle = String } = this.#presenter.owner?.props ?? {}
    const title = this.#frontmost(layers)
    const next = title && documentTitle ? documentTitle(title) : undefined
    const shown = next ?? this.#pageTitle
    this.#pageTitle = next && (this.#pageTitle ?? document.title)
    if (shown !== undefined && shown !== document.title) document.title = shown
  }

  #frontmost(layers: readonly NavigationNode[]): string | undefined {
    return layers.map(({ id }) => this.byId.get(id)).findLast(Boolean)
  }
}
