import { useContext, useEffect } from 'react'
import { NodeIdContext, useStage } from './contexts.ts'
import type { Stage } from './stage.ts'
import { Titles } from './titles.ts'

const titlesOf = (stage: Stage) => (stage.titles ??= new Titles(stage))

/** Names this screen: for the document while it is on top, for its dialog, and for a screen reader that lands on it. */
export function useTitle(title: string | undefined): void {
  const stage = useStage()
  const id = useContext(NodeIdContext)
  useEffect(() => {
    if (!title) return undefined
    const element = stage.nodes.get(id)?.element
    element?.setAttribute('role', 'group')
    element?.setAttribute('aria-label', title)
    const { byId } = titlesOf(stage)
    byId.set(id, title)
    stage.label()
    return () => {
      element?.removeAttribute('aria-label')
      byId.delete(id)
      stage.label()
    }
  }, [stage, id, title])
}
