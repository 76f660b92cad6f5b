import { useRef, useState, type ReactNode } from 'react'
import { useSize } from './use-size.ts'

const STEP = 5
const clamp = (share: number) => Math.min(85, Math.max(15, share))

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
      <div
        role="separator"
        tabIndex={0}
        aria-label="Size of the graph"
        aria-orientation={isStacked ? 'horizontal' : 'vertical'}
        aria-valuenow={Math.round(share)}
        onKeyDown={({ key }) =>
          setShare(clamp(share + STEP * (/Right|Down/.test(key) ? 1 : /Left|Up/.test(key) ? -1 : 0)))
        }
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
          if (!currentTarget.hasPointerCapture(pointerId)) return
          const { left, top } = ref.current!.getBoundingClientRect()
          setShare(clamp(100 * (isStacked ? (clientY - top) / height : (clientX - left) / width)))
        }}
      />
      <div className="pane second">{second}</div>
    </div>
  )
}
