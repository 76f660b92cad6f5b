import { backChain } from '../../core/reducer/leave.ts'
import { activeChain } from '../../core/tree/tree.ts'
import type { Presenter } from './presenter.ts'

const COMPLETES_PAST = 0.3

/** Tracks a swipe back by a pointer that was pressed on the leading edge of container `id`. */
export function swipeBack(
  { engine, nodes, motion }: Presenter,
  id: number,
  edge: HTMLElement,
  down: PointerEvent,
): void {
  const chain = backChain(engine.coordinators.get(id)?.chain() ?? []) ?? []
  const leaving = chain.at(-1)
  const siblings = chain.at(-2)?.children
  if (!leaving || down.button || !down.isPrimary) return
  const upper = nodes.get(leaving.id)?.element
  const lower = nodes.get(siblings![siblings!.indexOf(leaving) - 1]?.id ?? 0)?.element
  // In a wide split, the previous column is beside this column and not under it, so there is no swipe.
  if (!upper || !lower?.inert || activeChain(leaving).some((node) => nodes.get(node.id)?.element.dataset.swipe)) return

  const leavingId = leaving.id
  const width = upper.offsetWidth * (getComputedStyle(edge).direction === 'rtl' ? -1 : 1)
  const gesture = new AbortController()
  const progressOf = (event: PointerEvent) => Math.min(Math.max((event.clientX - down.clientX) / width, 0), 1)
  // A command during the swipe ends the transition, which also cancels the swipe.
  const isOn = () => upper.dataset.motion === 'drag'
  motion.end()
  motion.mark('slide', [
    [upper, 'drag'],
    [lower, 'under'],
  ])

  const follow = (event: PointerEvent) => {
    if (event.pointerId !== down.pointerId) return
    const progress = progressOf(event)
    if (event.type === 'pointermove') {
      if (isOn()) for (const { style } of [upper, lower]) style.setProperty('--navscope-swiped', String(progress))
      return
    }
    gesture.abort()
    if (!isOn()) return
    motion.swiped = event.type === 'pointerup' ? progress : +upper.style.getPropertyValue('--navscope-swiped')
    const completes = event.type === 'pointerup' && progress > COMPLETES_PAST
    if (completes && engine.coordinators.get(leavingId)?.back().status === 'applied') return
    motion.end()
    motion.play('slide', [
      [upper, 'enter'],
      [lower, 'cover'],
    ])
    motion.swiped = undefined
  }
  for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) addEventListener(type, follow, gesture)
}
