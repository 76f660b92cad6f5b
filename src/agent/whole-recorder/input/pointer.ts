import { getAriaDisabled } from 'ivya/utils'
import type { Point } from '../../../recording/whole/actions.ts'
import { listenToWindow } from '../../page/listen.ts'
import {
  checkedState,
  controlAround,
  elementAt,
  hasPicker,
  isEditor,
  isInside,
  positionIn,
  sourceOf,
  takesText,
} from '../../targets/elements.ts'
import { nameTarget } from '../../targets/name.ts'
import type { Acted, ActionLog } from './action-log.ts'
import { modifiersOf } from '../../page/keys.ts'

/** A pointer that is down. */
interface Press extends Acted {
  from: Point
  position: Point
  /** The event timestamps of when the pointer went down, and of when it began to move. */
  downAt: number
  movedAt?: number
  path: Point[]
  /** Whether each point of the path leaves a mark, as on a canvas. */
  isStroke: boolean
  /** Whether the browser's own drag and drop has taken over. */
  isNative?: true
  onto?: object
}

/** In pixels. A pointer that moves less while it is down has clicked. */
const LEAST_DRAG = 10
/** The least distance between two points of a path. */
const SPACING = { stroke: 1, drag: 8 }
const MAX_POINTS = 1_000
/** In milliseconds. A shorter hold is part of any normal click or drag, and no app waits for it. */
const LEAST_HOLD = { click: 400, drag: 100 }
const CLICKS = ['click', 'middleClick', 'rightClick'] as const

const distance = (a: Point, b: Point = { x: 0, y: 0 }) => Math.hypot(a.x - b.x, a.y - b.y)

/**
 * Whether a click in the element's centre would have the same effect as a click anywhere else on it. For example, a
 * backdrop's centre is covered, and a slider's centre is a different value.
 */
function isAllAlike(element: Element): boolean {
  const { x, y, width, height } = element.getBoundingClientRect()
  const middle = elementAt(x + width / 2, y + height / 2)
  if (
    isEditor(element) ||
    element.matches(
      'html, body, canvas, [role=slider], :has([role=slider], input[type=range]), :has(> svg):not(a, button, [role])',
    )
  )
    return false
  return (
    !!middle &&
    (controlAround(middle) === element ||
      element.matches('a, button, label, input, textarea, [role]:not([role=presentation])'))
  )
}

function isOnScrollbar({ offsetX, offsetY }: MouseEvent, box: Element): boolean {
  const isRight = box.scrollHeight > box.clientHeight && offsetX > box.clientWidth
  const isBelow = box.scrollWidth > box.clientWidth && offsetY > box.clientHeight
  return box.clientWidth > 0 && (isRight || isBelow)
}

/** Turns what a mouse, a pen or a finger does into actions. */
export class PointerRecorder {
  #press: Press | undefined
  readonly #log: ActionLog
  readonly stop = listenToWindow({
    pointerdown: (event) => event.isTrusted && this.#onDown(event),
    pointermove: (event) => event.isTrusted && event.isPrimary && this.#onMove(event),
    pointerup: (event) => event.isTrusted && event.isPrimary && !this.#press?.isNative && this.#onUp(event),
    pointercancel: (event) => this.#onCancel(event),
    dragstart: ({ isTrusted }) => isTrusted && this.#onDragStart(),
    dragover: (event) => event.isTrusted && this.#onMove(event),
    drop: (event) => event.isTrusted && this.#onDrop(event),
    dragend: (event) => event.isTrusted && this.#onUp(event),
    click: (event) => event.isTrusted && this.#onClick(event),
    dblclick: (event) => event.isTrusted && this.#joinClicks('click', 'doubleClick'),
  })

  constructor(log: ActionLog) {
    this.#log = log
  }

  /** Whether an element of the page itself is being dragged. */
  get isDragging(): boolean {
    return !!this.#press?.isNative
  }

  #addClick(element: Element, event: MouseEvent, isPointed: boolean): Acted {
    const isChecked = checkedState(element)
    const modifiers = modifiersOf(event)
    const isRadio = (element instanceof HTMLLabelElement ? element.control! : element)?.matches(
      '[type=radio], [role=radio]',
    )
    const toggle = isChecked === undefined || (isChecked && isRadio) ? undefined : isChecked ? 'uncheck' : 'check'
    return this.#log.add((isPointed && event.button === 0 && toggle) || (CLICKS[event.button] ?? 'click'), element, {
      ...(isPointed && !isAllAlike(element) && { position: positionIn(element, event) }),
      ...(modifiers.length > 0 && { modifiers }),
      ...((event as PointerEvent).pointerType === 'touch' && { isTouch: true }),
    })
  }

  /** A click is recorded on `pointerdown`, since a menu may open at that moment and no `click` event may follow. */
  #onDown(event: PointerEvent): void {
    if (!event.isPrimary) return void this.#log.noteGapIfActedOn(event, 'A touch with a second finger.')
    const source = sourceOf(event)
    this.#press = undefined
    // The mouse's other buttons go back and forward, which is recorded as a browser step.
    if (!source || !CLICKS[event.button]) return
    if (isOnScrollbar(event, source)) {
      this.#log.preparations.sawScrollbar()
      return this.#log.explain()
    }
    const element = controlAround(source)
    // The choice in a picker or a `<select>` is recorded when its value changes.
    if (hasPicker(element) || element.closest('select')) return this.#log.explain()
    if (getAriaDisabled(element))
      return void this.#log.noteGapIfActedOn(event, 'A click on something that is disabled.')
    this.#log.keepKeyDown()
    this.#press = {
      position: positionIn(element, event),
      ...this.#addClick(element, event, true),
      from: { x: event.clientX, y: event.clientY },
      downAt: event.timeStamp,
      path: [],
      isStroke: source.matches('canvas') || (!!source.closest('svg') && !element.matches('a, button, [role]')),
    }
  }

  #onMove({ clientX, clientY, timeStamp }: MouseEvent): void {
    const press = this.#press
    if (!press) return
    const point = { x: Math.round(clientX - press.from.x), y: Math.round(clientY - press.from.y) }
    if (distance(point, press.path.at(-1)) < SPACING[press.isStroke ? 'stroke' : 'drag']) return
    press.movedAt ??= timeStamp
    if (press.path.length < MAX_POINTS) press.path.push(point)
    else this.#log.recorder.note('gaps', `The way of a drag after its first ${MAX_POINTS} points.`)
  }

  #onDragStart(): void {
    if (this.#press) this.#press.isNative = true
  }

  #onDrop(event: DragEvent): void {
    const [press, source] = [this.#press, sourceOf(event)]
    const dragged = press?.element.deref()
    if (!press?.isNative || !source) return
    const element = controlAround(source)
    // A sortable list has moved the dragged item under the pointer by now.
    if (!dragged || !isInside(element, dragged.closest('[draggable=true]') ?? dragged))
      press.onto = { ...nameTarget(element), position: positionIn(element, event) }
    this.#finish(press, event)
  }

  #onUp(event: MouseEvent): void {
    const press = this.#press
    this.#press = undefined
    if (press && !press.onto) this.#finish(press, event)
  }

  #finish(press: Press, { clientX, clientY, timeStamp }: MouseEvent): void {
    const { from, position, path, isStroke, isNative, onto, entry } = press
    const element = press.element.deref()
    // Dragging in a text selects it. The selection is recorded with the next action.
    const selects = !isNative && element && takesText(element)
    const by = { x: Math.round(clientX - from.x), y: Math.round(clientY - from.y) }
    const hasMoved = [...path, by].some((point) => distance(point) >= (isStroke ? 3 : LEAST_DRAG))
    const isDrag = isNative ?? (hasMoved && !selects)
    const held = Math.round(((isDrag && press.movedAt) || timeStamp) - press.downAt)
    const hold = !selects && held >= LEAST_HOLD[isDrag ? 'drag' : 'click'] ? held : undefined
    if (/^(right|middle)/.test(entry.value?.type ?? '')) {
      if (isDrag) this.#log.recorder.note('gaps', 'A drag with another button than the main one.')
    } else if (isDrag) this.#log.change(press, { type: 'drag', position, by, path, onto, hold })
    else if (hold) this.#log.change(press, { hold })
  }

  /**
   * A touch is cancelled when the finger begins to scroll. A mouse is cancelled when the browser's own drag begins,
   * which ends with `dragend`.
   */
  #onCancel({ pointerType }: PointerEvent): void {
    if (pointerType !== 'touch' || !this.#press || this.#press.isNative) return
    if (this.#log.recent.at(-1)?.entry === this.#press.entry) this.#log.takeBack()
    this.#press = undefined
  }

  /** Handles a triple click, and a click that comes from no pointer and no key, such as a screen reader's. */
  #onClick(event: MouseEvent): void {
    const source = sourceOf(event)
    if (event.detail === 3) this.#joinClicks('doubleClick', 'tripleClick')
    if (event.detail === 0 && source && !this.#log.isAftermath()) this.#addClick(controlAround(source), event, false)
  }

  /** Merges the latest click and the click before it into one action. */
  #joinClicks(before: string, type: string): void {
    const [first, second] = this.#log.recent
    const element = second?.element.deref()
    const isSameTwice = first?.entry.value?.type === before && first.element.deref() === element
    if (!isSameTwice || !this.#log.latest(element, 'click')) return
    this.#log.change(first, { type })
    this.#log.takeBack()
  }
}
