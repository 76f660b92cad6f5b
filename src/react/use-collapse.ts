import { useCallback, useLayoutEffect, useRef, useState, type RefCallback } from 'react'
import { useStage } from './contexts.ts'
import { raiseShield } from './shield.ts'
import type { Stage } from './stage.ts'

/** A sidebar comes and goes by CSS transitions, which nothing marks. */
export function sidebarSlides({ element }: Stage): Animation[] {
  return [...(element?.querySelectorAll('[data-opened=sidebar]') ?? [])]
    .flatMap((one) => one.getAnimations?.() ?? [])
    .filter((one) => one instanceof CSSTransition)
}

/** Whether a split's element, which is given the ref, is narrower than `collapseBelow` pixels. */
export function useCollapse(
  collapseBelow: number,
  hidesSidebar: boolean,
): [isCollapsed: boolean, ref: RefCallback<HTMLElement>] {
  const stage = useStage()
  const [isCollapsed, setCollapsed] = useState(false)
  const hadFocus = useRef(false)
  useLayoutEffect(() => {
    if (stage.wish.transition === 'none') for (const slide of sidebarSlides(stage)) slide.finish()
    // A column that has come into view under a modal is not inert yet.
    raiseShield()
    if (isCollapsed ? hadFocus.current : hidesSidebar) stage.rescueFocus()
  }, [stage, isCollapsed, hidesSidebar])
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
