import { useCallback, useLayoutEffect, useRef, useState, type RefCallback } from 'react'
import { usePresenter } from '../contexts.ts'
import { raiseShield } from '../modals/shield.ts'
import type { Presenter } from '../transitions/presenter.ts'

/** A sidebar comes and goes by CSS transitions, which nothing marks. */
export function sidebarSlides({ element }: Presenter): Animation[] {
  return [...(element?.querySelectorAll('[data-opened=sidebar]') ?? [])]
    .flatMap((one) => one.getAnimations?.() ?? [])
    .filter((one) => one instanceof CSSTransition)
}

/** Whether a split's element, which is given the ref, is narrower than `collapseBelow` pixels. */
export function useCollapse(
  collapseBelow: number,
  hidesSidebar: boolean,
): [isCollapsed: boolean, ref: RefCallback<HTMLElement>] {
  const presenter = usePresenter()
  const [isCollapsed, setCollapsed] = useState(false)
  const hadFocus = useRef(false)
  useLayoutEffect(() => {
    if (presenter.wish.transition === 'none') for (const slide of sidebarSlides(presenter)) slide.finish()
    // A column that has come into view under a modal is not inert yet.
    raiseShield()
    if (isCollapsed ? hadFocus.current : hidesSidebar) presenter.rescueFocus()
  }, [presenter, isCollapsed, hidesSidebar])
  const measure = useCallback(
    (element: HTMLElement) => {
      function update() {
        // Asked now, since hiding a focused element blurs it at once.
        hadFocus.current = element.contains(document.activeElement)
        // A split that is not laid out has no width, and stays as it was.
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
