// The mistake of chartjs.jsx, in a drawer that is open from the start and rendered through a portal.
import { createPortal } from 'react-dom'
import * as chart from './chartjs.jsx'

export const Leaky = () => (
  <main>
    Sales{' '}
    {createPortal(
      <aside>
        <chart.Leaky />
      </aside>,
      document.body,
    )}
  </main>
)
// The same leak, with no element around the portal.
export const Control = () =>
  createPortal(
    <aside>
      <chart.Leaky />
    </aside>,
    document.body,
  )
export const Fixed = () => (
  <main>
    Sales{' '}
    {createPortal(
      <aside>
        <chart.Fixed />
      </aside>,
      document.body,
    )}
  </main>
)
