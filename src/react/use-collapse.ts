import { useCallback, useLayoutEffect, useRef, useState, type RefCallback } from 'react'
import { useStage } from './contexts.ts'
import { raiseShield } from './shield.ts'

/** Whether a split's element, which is given the ref, is narrower than `collapseBelow` pixels. */
export function useCollapse(
  collapseBelow: number,
  hidesSidebar: boolean,
): [isCollapsed: boolean, ref: RefCallback<HTMLElement>] {
  const stage = useStage()
  const [isCollapsed, setCollapsed] = useState(false)
  const hadFocus = useRef(false)
  useLayoutEffect(() => {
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
