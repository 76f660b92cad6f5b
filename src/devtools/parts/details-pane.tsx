import type { ReactNode } from 'react'
import { Tool } from './controls.tsx'

/** The pane beside a view that tells all about what is selected in it. */
export function DetailsPane({
  title,
  onClose,
  children,
}: {
  title: ReactNode
  onClose: () => void
  children: ReactNode
}) {
  return (
    <section className="details" aria-label="Details">
      <div className="toolbar">
        <h2 className="grow">{title}</h2>
        <Tool icon="close" label="Close the details" onClick={onClose} />
      </div>
      <div className="scroller" tabIndex={0}>
        {children}
      </div>
    </section>
  )
}

/** One term of a `dl`. It is left out if there is nothing to say. */
export function Fact({ name, children }: { name: string; children: ReactNode }) {
  if (!children) return null
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  )
}
