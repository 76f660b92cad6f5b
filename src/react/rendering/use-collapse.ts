import { useCallback, useLayoutEffect, useRef, useState, type RefCallback } from 'react'
import { usePresenter } from '../contexts.ts'
import { raiseShield } from '../modals/shield.ts'
import type { Presenter } from '../transitions/presenter.ts'

/** Returns the running CSS transitions of sidebars. Unlike other transitions, these have no `data-motion` attribute. */
export function sidebarSlides({ element }: Presenter): Animation[] {
  return [...(element?.querySelectorAll('[data-opened=sidebar]') ?? [])]
    .flatMap((one) => one.getAnimations?.() ?? [])
    .filter((one) => one instanceof CSSTransition)
}

/** Returns whether a split is narrower than `collapseBelow` pixels, and the ref to put on the split's element. */
export function useCollapse(
  collapseBelow: number,
  hidesSidebar: boolean,
): [isCollapsed: boolean, ref: RefCallback<HTMLElement>] {
  const presenter = usePresenter()
  const [isCollapsed, setCollapsed] = useState(false)
  const hadFocus = useRef(false)
  useLayoutEffect(() => {
    if (presenter.wish.transition === 'none') for (const slide of sidebarSlides(presenter)) slide.finish()
    // A column that has just become visible under a modal must be made inert too.
    raiseShield()
    if (isCollapsed ? hadFocus.current : hidesSidebar) presenter.rescueFocus()
  }, [presenter, isCollapsed, hidesSidebar])
  const measure = useCallback(
    (element: HTMLElement) => {
      function update() {
        // Check the focus now, because hiding a focused element blurs it at once.
        hadFocus.current = element.contains(document.activeElement)
        // A split that is not laid out has no width, so it keeps its previous state.
        if (element.offsetWidth) setCollapsed(element.offsetWidth < collapseBelow)
      }
      const observer = globalThis.ResizeObserver && new ResizeObserver(update)
      update()
      observer?.observe(element)
      return () => observer?.disconnect()
    },
    [collapseBelow],
  )
  return [isCollapsed, measure]
}
