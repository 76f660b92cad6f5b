import { useContext, useEffect } from 'react'
import { NodeIdContext, usePresenter } from '../contexts.ts'
import type { Presenter } from '../transitions/presenter.ts'
import { Titles } from './titles.ts'

const titlesOf = (presenter: Presenter) => {
  presenter.titles ??= new Titles(presenter)
  return presenter.titles
}

/**
 * Sets this screen's title. The title names the document while the screen is on top, the screen's dialog, and the
 * screen itself for screen readers.
 */
export function useTitle(title: string | undefined): void {
  const presenter = usePresenter()
  const id = useContext(NodeIdContext)
  useEffect(() => {
    if (!title) return undefined
    const element = presenter.nodes.get(id)?.element
    element?.setAttribute('role', 'group')
    element?.setAttribute('aria-label', title)
    const { byId } = titlesOf(presenter)
    byId.set(id, title)
    presenter.label()
    return () => {
      element?.removeAttribute('aria-label')
      byId.delete(id)
      presenter.label()
    }
  }, [presenter, id, title])
}
