import { useContext, useEffect } from 'react'
import { NodeIdContext, useStage } from './contexts.ts'

/** Names this screen: for the document while it is on top, for its dialog, and for a screen reader that lands on it. */
export function useTitle(title: string | undefined): void {
  const stage = useStage()
  const id = useContext(NodeIdContext)
  useEffect(() => {
    if (!title) return undefined
    const element = stage.nodes.get(id)?.element
    element?.setAttribute('role', 'group')
    element?.setAttribute('aria-label', title)
    stage.titles.set(id, title)
    stage.label()
    return () => {
      element?.removeAttribute('aria-label')
      stage.titles.delete(id)
      stage.label()
    }
  }, [stage, id, title])
}
