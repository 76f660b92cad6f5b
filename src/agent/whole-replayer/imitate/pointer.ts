import { nextFrame } from '../../../bridge/clock.ts'
import type { InputOf } from '../../../bridge/wire.ts'
import type { Point } from '../../../recording/whole/actions.ts'
import { elementAt, isField, lineOf } from '../../targets/elements.ts'
import { focus } from '../fields.ts'
import { FOCUSABLE, initFor } from './events.ts'

const MOUSE = { pointerId: 1, pointerType: 'mouse', isPrimary: true, width: 1, height: 1 }

let hovered: WeakRef<Element> | undefined

/**
 * The state while the pointer is down. `dataTransfer` is set once drag and drop has begun, and `over` is the element
 * that would receive the drop.
 */
let held:
  | { element: Element; hasMoved: boolean; dataTransfer?: DataTransfer; source?: Element; over?: Element }
  | undefined

/** Dispatches a pointer event and its mouse event. Returns false if the app has prevented the default action. */
function tellPointer(element: Element, name: string, { x, y }: Point, init: MouseEventInit): boolean {
  const all = { ...init, ...MOUSE, clientX: x, clientY: y, pressure: init.buttons ? 0.5 : 0 }
  const goesOn = element.dispatchEvent(new PointerEvent(`pointer${name}`, all))
  return (goesOn || name !== 'down') && element.dispatchEvent(new MouseEvent(`mouse${name}`, all))
}

function moveTo(point: Point, init: MouseEventInit): Element {
  const [left, element] = [hovered?.deref(), elementAt(point.x, point.y) ?? document.documentElement]
  if (left !== element) {
    const [before, after] = [lineOf(left), lineOf(element)]
    if (left) tellPointer(left, 'out', point, { ...init, relatedTarget: element })
    for (const one of before) if (!after.includes(one)) tellPointer(one, 'leave', point, { bubbles: false })
    tellPointer(element, 'over', point, { ...init, relatedTarget: left?.isConnected ? left : null })
    for (const one of after.toReversed())
      if (!before.includes(one)) tellPointer(one, 'enter', point, { bubbles: false })
    hovered = new WeakRef(element)
  }
  tellPointer(element, 'move', point, init)
  return element
}

/** Selects the text that a double or a triple click would select. */
function selectAround(element: Element, { x, y }: Point, unit: 'word' | 'paragraphboundary'): void {
  if (isField(element)) return element.select()
  const [caret, selection] = [document.caretPositionFromPoint(x, y), getSelection()!]
  if (!caret) return
  selection.collapse(caret.offsetNode, caret.offset)
  selection.modify('move', 'backward', unit)
  selection.modify('extend', 'forward', unit)
}

function pressOn(element: Element, point: Point, init: MouseEventInit): void {
  if (!tellPointer(element, 'down', point, init)) return
  if (init.detail! > 1) return selectAround(element, point, init.detail === 2 ? 'word' : 'paragraphboundary')
  const focusable = lineOf(element).find((one) => one.matches(FOCUSABLE))
  if (focusable) focus(focusable)
  else (document.activeElement as HTMLElement | null)?.blur()
}

function tellClick(element: Element, type: string, { x, y }: Point, init: MouseEventInit): void {
  element.dispatchEvent(new PointerEvent(type, { ...init, ...MOUSE, clientX: x, clientY: y }))
}

export function click({ point, clicks, button: name, modifiers }: InputOf<'pointer'>): void {
  const [button, buttons, type] = (
    { left: [0, 1, 'click'], middle: [1, 4, 'auxclick'], right: [2, 2, 'contextmenu'] } as const
  )[name ?? 'left']
  const element = moveTo(point, initFor(modifiers))
  for (let detail = 1; detail <= clicks; detail++) {
    const init = { ...initFor(modifiers), button, detail }
    pressOn(element, point, { ...init, buttons })
    tellPointer(element, 'up', point, init)
    tellClick(element, type, point, init)
    if (detail === 2) tellClick(element, 'dblclick', point, init)
  }
}

/** Dispatches a drag event. Returns false if the app has cancelled the event, which is how an app accepts a drop. */
function tellDrag(element: Element, type: string, { x, y }: Point, init: MouseEventInit): boolean {
  return element.dispatchEvent(
    new DragEvent(type, { ...init, clientX: x, clientY: y, dataTransfer: held?.dataTransfer }),
  )
}

function beginNativeDrag(press: NonNullable<typeof held>, point: Point, init: MouseEventInit): void {
  press.source = lineOf(press.element).find((one) => one instanceof HTMLElement && one.draggable)
  press.dataTransfer = press.source && new DataTransfer()
  if (press.source && !tellDrag(press.source, 'dragstart', point, init)) press.dataTransfer = undefined
}

/** Drags over a point. Returns whether the element at that point would accept a drop. */
function dragOver(press: NonNullable<typeof held>, point: Point, init: MouseEventInit): boolean {
  const [left, element] = [press.over, elementAt(point.x, point.y) ?? document.body]
  tellDrag(press.source!, 'drag', point, init)
  if (element !== left) tellDrag(element, 'dragenter', point, init)
  if (left && element !== left) tellDrag(left, 'dragleave', point, { ...init, relatedTarget: element })
  press.over = element
  return !tellDrag(element, 'dragover', point, init)
}

export async function drag({ phase, points, modifiers }: InputOf<'drag'>): Promise<void> {
  const [init, [point = { x: 0, y: 0 }]] = [{ ...initFor(modifiers), buttons: 1 }, points]
  if (phase === 'down') {
    held = { element: moveTo(point, initFor(modifiers)), hasMoved: false }
    return pressOn(held.element, point, { ...init, detail: 1 })
  }
  const press = held!
  for (const next of phase === 'move' ? points : []) {
    if (!press.hasMoved) beginNativeDrag(press, next, init)
    press.hasMoved = true
    if (press.dataTransfer) dragOver(press, next, init)
    else moveTo(next, init)
    await nextFrame()
  }
  if (phase === 'move') return
  if (press.dataTransfer) {
    if (dragOver(press, point, init)) tellDrag(press.over!, 'drop', point, init)
    tellDrag(press.source!, 'dragend', point, init)
  } else {
    tellPointer(elementAt(point.x, point.y) ?? press.element, 'up', point, { ...init, buttons: 0 })
    if (!press.hasMoved) tellClick(press.element, 'click', point, { ...init, buttons: 0, detail: 1 })
  }
  held = undefined
}

export function turnWheel({ point, turns, modifiers }: InputOf<'wheel'>): void {
  const element = moveTo(point, initFor(modifiers))
  for (const { x: deltaX, y: deltaY } of turns)
    element.dispatchEvent(
      new WheelEvent('wheel', { ...initFor(modifiers), clientX: point.x, clientY: point.y, deltaX, deltaY }),
    )
}
