/**
 * Caches the height of each node's element at the last frame, because measuring during a commit would force a layout.
 */
export class Heights {
  readonly #known = new WeakMap<Element, number>()
  // Servers, and test environments such as jsdom, have no `ResizeObserver`.
  readonly #observer: ResizeObserver | undefined =
    globalThis.ResizeObserver &&
    new ResizeObserver((entries) => {
      for (const { target } of entries) this.#known.set(target, (target as HTMLElement).offsetHeight)
    })

  watch(element: HTMLElement): () => void {
    this.#observer?.observe(element)
    return () => this.#observer?.unobserve(element)
  }

  /**
   * Stops `element` from growing while it is covered, as when the tab bar hides. An element that is scrolled to its end
   * would otherwise lose its scroll position.
   */
  hold(element: HTMLElement): void {
    const height = this.#known.get(element)
    if (height) element.style.setProperty('--navscope-covered-height', `${height}px`)
  }
}
