import type { ReactNode } from 'react'

/** A recording with no app beside it: the steps, and for the selected one its picture above its details. */
export function ViewerLayout({ steps, picture, details }: Record<'steps' | 'picture' | 'details', ReactNode>) {
  return (
    <div className="viewer">
      <div className="view">{steps}</div>
      <div className="pane">{picture}</div>
      {details}
    </div>
  )
}
