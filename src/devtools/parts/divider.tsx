const STEP = 5
const clamp = (share: number) => Math.min(85, Math.max(15, share))

interface DividerProps {
  label: string
  /** The part of the parent element that is before the divider, in percent. */
  share: number
  onChange: (share: number) => void
  /** Whether the divider is between two rows, rather than between two columns. */
  isStacked?: boolean
}

/** A line between two parts of its parent element, which the pointer and the arrow keys move. */
export function Divider({ label, share, onChange, isStacked }: DividerProps) {
  return (
    <div
      className="divider"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isStacked ? 'horizontal' : 'vertical'}
      aria-valuenow={Math.round(share)}
      onKeyDown={({ key }) =>
        onChange(clamp(share + STEP * (/Right|Down/.test(key) ? 1 : /Left|Up/.test(key) ? -1 : 0)))
      }
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
        if (!currentTarget.hasPointerCapture(pointerId)) return
        const { left, top, width, height } = currentTarget.parentElement!.getBoundingClientRect()
        onChange(clamp(100 * (isStacked ? (clientY - top) / height : (clientX - left) / width)))
      }}
    />
  )
}
