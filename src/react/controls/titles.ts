import { activeChain, type NavigationNode } from '../../core/tree/tree.ts'
import type { NavigationViewProps } from '../navigation-view-props.ts'

interface Titled {
  readonly owner: { readonly props: Pick<NavigationViewProps, 'documentTitle'> } | undefined
}

/** The titles of one view's screens. The first `useTitle` makes it, so that an app with none does not ship it. */
export class Titles {
  readonly byId = new Map<number, string>()
  readonly #presenter: Titled
  /** The document's own title, while a screen's stands in its place. */
  #pageTitle: string | undefined

  constructor(presenter: Titled) {
    this.#presenter = presenter
  }

  /** The title of the screen in front in a modal, leaving aside the modals over that. */
  ofModal(modal: NavigationNode): string | undefined {
    const chain = activeChain(modal)
    const end = chain.findIndex((node) => node !== modal && node.opened === 'modal')
    return this.#frontmost(end < 0 ? chain : chain.slice(0, end))
  }

  /** Names the document after the frontmost of `layers` that has a title. With none, it gets its own back. */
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
