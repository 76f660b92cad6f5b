import type { ReactNode } from 'react'
import { Tool } from './controls.tsx'

/**
 * When the pane is removed, moves the focus to the list beside it. Otherwise the panel would get no more key events.
 */
function keepFocusBeside(pane: HTMLElement): () => void {
  return () => {
    const view = pane.parentElement?.querySelector<HTMLElement>('.view :is(.row-list, .scroller)')
    const tab = pane.closest('.tabbed')?.querySelector<HTMLElement>('[role=tab][aria-selected=true]')
    if (pane.contains(document.activeElement)) (view ?? tab)?.focus()
  }
}

/** The pane beside a view that shows the details of the selected item. */
export function DetailsPane({
  title,
  onClose,
  children,
}: {
  title: ReactNode
  onClose?: (() => void) | undefined
  children: ReactNode
}) {
  return (
    <section className="details" aria-label="Details" ref={keepFocusBeside}>
      <div className="toolbar">
        <h2 className="grow">{title}</h2>
        {onClose && <Tool icon="close" label="Close the details" onClick={onClose} />}
      </div>
      <div className="scroller" tabIndex={0}>
        {children}
      </div>
    </section>
  )
}

/** One term of a `dl`. Renders nothing if it has no content. */
export function Fact({ name, children }: { name: string; children: ReactNode }) {
  if (!children) return null
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  )
}
