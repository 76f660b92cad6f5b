import { useEffect, useRef, useState, type ComponentType, type CSSProperties } from 'react'
import { Dialog } from './dialog.tsx'
import type { ModalProps } from '../view.ts'
import { useEffectEvent } from '../react-version.ts'
import { dragSheet } from './sheet-drag.ts'

/** A height that a sheet rests at: a name, a fraction of the window's height from 0 to 1, or any CSS height. */
export type Detent = 'fit' | 'medium' | 'large' | number | (string & {})

/** The argument of `sheet`. */
export interface SheetOptions {
  /** From the lowest to the highest. The default is `medium` and `large`. */
  readonly detents?: readonly Detent[]
  /** The detent that the sheet opens at. The default is the first detent. */
  readonly initial?: Detent
  /** Called when the user has moved the sheet to another detent. */
  readonly onDetent?: (detent: Detent) => void
  /** The accessible name of the grabber. The default is "Resize". */
  readonly grabberLabel?: string
}

const NAMED: Readonly<Record<string, string>> = { fit: 'fit-content', medium: '50dvh', large: '100dvh' }

function heightOf(detent: Detent): string {
  const height = typeof detent === 'number' ? `${detent * 100}dvh` : (NAMED[detent] ?? detent)
  const isValid =
    typeof detent === 'number' ? detent > 0 && detent <= 1 : (globalThis.CSS?.supports?.('height', height) ?? true)
  if (isValid) return height
  throw new RangeError(
    `A detent is fit, medium, large, a share of the window up to 1 or a CSS height, not "${detent}".`,
  )
}

/** Returns a modal host for a sheet. The user can drag the sheet between its detents, or down to dismiss it. */
export function sheet(options: SheetOptions = {}): ComponentType<ModalProps> {
  const { detents = ['medium', 'large'], initial = detents[0]!, onDetent, grabberLabel = 'Resize' } = options
  const heights = detents.map(heightOf)
  if (!heights.length) throw new RangeError('A sheet needs at least one detent.')
  if (!detents.includes(initial)) throw new RangeError(`The initial detent, "${initial}", is not one of \`detents\`.`)

  return function Sheet({ children, ...props }: ModalProps) {
    const [index, setIndex] = useState(detents.indexOf(initial))
    const grabber = useRef<HTMLButtonElement>(null)
    function moveTo(next: number): void {
      if (next === index || !heights[next]) return
      setIndex(next)
      onDetent?.(detents[next]!)
    }
    const onDragEnd = useEffectEvent((next: number) => (next < 0 ? props.dismiss() : moveTo(next)))
    useEffect(() => {
      const dialog = grabber.current!.closest('dialog')!
      const watching = new AbortController()
      dialog.addEventListener(
        'pointerdown',
        (down) => dragSheet(dialog, down, heights, (next) => onDragEnd(next)),
        watching,
      )
      // This listener must exist before the touch begins, or the browser scrolls without waiting for it.
      dialog.addEventListener(
        'touchmove',
        (event) => 'dragging' in dialog.dataset && event.cancelable && event.preventDefault(),
        watching,
      )
      return () => watching.abort()
    }, [])
    return (
      <Dialog {...props} data-detent={detents[index]} style={{ '--navscope-detent': heights[index] } as CSSProperties}>
        <button
          ref={grabber}
          type="button"
          className="navscope-grabber"
          aria-label={grabberLabel}
          {...(!heights[1] && { tabIndex: -1, 'aria-hidden': true })}
          onClick={() => moveTo((index + 1) % heights.length)}
          onKeyDown={({ key }) => moveTo(index + Number(key === 'ArrowUp') - Number(key === 'ArrowDown'))}
        />
        {children}
      </Dialog>
    )
  }
}
