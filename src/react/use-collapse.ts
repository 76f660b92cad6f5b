import { useCallback, useState, type RefCallback } from 'react'

/** Whether the element that is given the ref is narrower than `collapseBelow` pixels. */
export function useCollapse(collapseBelow: number): [isCollapsed: boolean, ref: RefCallback<HTMLElement>] {
  const [isCollapsed, setCollapsed] = useState(false)
  const measure = useCallback(
    (element: HTMLElement) => {
      // A split that is not laid out has no width, and stays as it was.
      const update = () => element.offsetWidth && setCollapsed(element.offsetWidth < collapseBelow)
      const observer = globalThis.ResizeObserver && new ResizeObserver(update)
      update()
      observer?.observe(element)
      return () => observer?.disconnect()
    },
    [collapseBelow],
  )
  return [isCollapsed, measure]
}
