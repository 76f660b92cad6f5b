import type { ReactNode } from 'react'

/** The layout for a recording with no app: the steps, and the selected step's picture above its details. */
export function ViewerLayout({ steps, picture, details }: Record<'steps' | 'picture' | 'details', ReactNode>) {
  return (
    <div className="viewer">
      <div className="view">{steps}</div>
      <div className="pane">{picture}</div>
      {details}
    </div>
  )
}
