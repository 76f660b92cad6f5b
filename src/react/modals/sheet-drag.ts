/** How far a pointer moves before it is a drag and no longer a tap. */
const SLOP = 4
/** In pixels a millisecond. A flick goes on to the next stop, however short of it. */
const FLICK_SPEED = 0.6
const FLICK_DISTANCE = 24
/** A pointer that has rested this long before it is lifted is not flicking. */
const REST_MS = 80

/** The height in pixels that `dialog` has at each of these CSS heights. */
function measure(dialog: HTMLElement, heights: readonly string[]): number[] {
  // While the sheet is taller, a screen that is scrolled to its end loses its place.
  const scrolled = [...dialog.querySelectorAll('.navscope-screen')].map((one) => [one, one.scrollTop] as const)
  const measured = heights.map((height) => {
    dialog.style.height = height
    return dialog.offsetHeight
  })
  dialog.style.height = ''
  for (const [screen, top] of scrolled) screen.scrollTop = top
  return measured
}

/** Of `stops`, the one that a sheet which was let go at `height` comes to rest at. Upwards, `speed` is positive. */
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
 * Follows a pointer that went down in a sheet. The grabber and the bar drag it. A finger on the content does too, in a
 * direction in which the sheet can still go and the content is not scrolled. `onEnd` gets the index of the height that
 * it was left at, or -1 if it was dragged away.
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
    // Not a transform, which would take a modal that a guard opens in the sheet along with it.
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
    // WebKit ends a drag with a click on the button that it began on, though the dialog has captured the pointer.
    dialog.addEventListener('click', swallow, true)
    // By then a sheet that was dismissed is leaving from where it is, and one that a guard has kept springs back.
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
