import { useRef, useState, type ReactNode } from 'react'
import { Divider } from './divider.tsx'
import { useSize } from './use-size.ts'

/** Two panes side by side, or one above the other in a narrow dock, with a divider that can be moved. */
export function Splitter({ first, second }: { first: ReactNode; second: ReactNode }) {
  const ref = useRef<HTMLDivElement>(null)
  const { width, height } = useSize(ref)
  const isStacked = width < 900 && height > width * 0.6
  const [share, setShare] = useState(44)
  return (
    <div ref={ref} className={`splitter ${isStacked ? 'stacked' : ''}`}>
      <div className="pane" style={{ flex: `0 0 ${share}%` }}>
        {first}
      </div>
      <Divider label="Size of the graph" share={share} onChange={setShare} isStacked={isStacked} />
      <div className="pane second">{second}</div>
    </div>
  )
}
