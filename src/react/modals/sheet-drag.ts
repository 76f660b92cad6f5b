/** How many pixels a pointer must move to count as a drag and not as a tap. */
const SLOP = 4
/**
 * The minimum speed of a flick, in pixels per millisecond. A flick moves the sheet to the next stop, even if the drag
 * ended far from that stop.
 */
const FLICK_SPEED = 0.6
const FLICK_DISTANCE = 24
/** If a pointer is still for this long before it is lifted, the gesture is not a flick. */
const REST_MS = 80

/** The height in pixels that `dialog` has at each of these CSS heights. */
function measure(dialog: HTMLElement, heights: readonly string[]): number[] {
  // Save the scroll positions: a screen that is scrolled to its end loses its position while the sheet is taller.
  const scrolled = [...dialog.querySelectorAll('.navscope-screen')].map((one) => [one, one.scrollTop] as const)
  const measured = heights.map((height) => {
    dialog.style.height = height
    return dialog.offsetHeight
  })
  dialog.style.height = ''
  for (const [screen, top] of scrolled) screen.scrollTop = top
  return measured
}

/** Returns the stop at which a sheet settles after it is released at `height`. A positive `speed` is upwards. */
function stopFor(stops: readonly number[], start: number, height: number, speed: number): number {
  const isFlick = Math.abs(speed) > FLICK_SPEED && Math.abs(height - start) > FLICK_DISTANCE
  const byDistance = stops.toSorted((a, b) => Math.abs(a - height) - Math.abs(b - height))
  const nearest = byDistance[0]!
  const isBack = Math.abs(nearest - start) < 1
  return (isFlick && isBack ? byDistance.find((stop) => (stop - height) * speed > 0) : undefined) ?? nearest
}

function swallow(click: Event): void {
  click.preventDefault()
  click.stopPropagation()
}

function isScrolled(element: Element, dialog: Element): boolean {
  return element !== dialog && (element.scrollTop > 0 || isScrolled(element.parentElement!, dialog))
}

/**
 * Tracks a pointer that was pressed in a sheet. The grabber and the bar drag the sheet. A touch on the content also
 * drags it, if the content is not scrolled and the sheet can still move in that direction. `onEnd` receives the index
 * of the final height, or -1 if the sheet was dragged down to dismiss it.
 */
export function dragSheet(
  dialog: HTMLElement,
  down: PointerEvent,
  heights: readonly string[],
  onEnd: (index: number) => void,
): void {
  const target = down.target as Element
  const isHandle = !!target.closest('.navscope-grabber,.navscope-bar')
  const isTaken = target.closest('input,textarea,select') || getComputedStyle(target).touchAction === 'none'
  if (down.button || !down.isPrimary || target.closest('dialog') !== dialog) return
  if (!isHandle && (down.pointerType !== 'touch' || isTaken || isScrolled(target, dialog))) return

  const gesture = new AbortController()
  const start = dialog.offsetHeight
  let stops: number[] | undefined
  let last = down
  let speed = 0

  function rest(): void {
    if (dialog.closest('[data-ghost]')) return
    delete dialog.dataset.dragging
    dialog.style.height = ''
    dialog.style.marginBottom = ''
  }

  function move(event: PointerEvent): void {
    const rise = down.clientY - event.clientY
    if (!stops) {
      if (Math.abs(rise) < Math.max(SLOP, Math.abs(down.clientX - event.clientX))) return
      dialog.dataset.dragging = ''
      stops = measure(dialog, heights)
      if (!isHandle && rise > 0 && start >= Math.max(...stops) - 1) {
        gesture.abort()
        return rest()
      }
      dialog.setPointerCapture(event.pointerId)
    }
    const least = Math.min(...stops)
    dialog.style.height = `${Math.min(Math.max(start + rise, least), Math.max(...stops))}px`
    // Use a margin and not a transform, which would also move a modal that a guard opens inside the sheet.
    dialog.style.marginBottom = `${Math.min(start + rise - least, 0)}px`
    speed = (last.clientY - event.clientY) / Math.max(event.timeStamp - last.timeStamp, 1)
    last = event
  }

  function end(event: PointerEvent): void {
    gesture.abort()
    if (!stops) return
    if (event.type === 'pointerup') {
      const height = start + down.clientY - last.clientY
      onEnd(
        stops.indexOf(stopFor([0, ...stops], start, height, event.timeStamp - last.timeStamp < REST_MS ? speed : 0)),
      )
    }
    // WebKit ends a drag with a click on the button where the drag began, even though the dialog has captured the
    // pointer.
    dialog.addEventListener('click', swallow, true)
    // Reset the styles in the next frame. By then a dismissed sheet is animating out from where it was released, and a
    // sheet that a guard kept open moves back.
    requestAnimationFrame(() => {
      dialog.removeEventListener('click', swallow, true)
      rest()
    })
  }

  const follow = (event: PointerEvent) => {
    if (event.pointerId === down.pointerId) (event.type === 'pointermove' ? move : end)(event)
  }
  for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) addEventListener(type, follow, gesture)
}
