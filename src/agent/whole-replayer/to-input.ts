import { nextFrame, nextTask } from '../../bridge/clock.ts'
import type { Input } from '../../bridge/wire.ts'
import type { Action, ActionOf, Point, TextSelection } from '../../recording/whole/actions.ts'
import { isPlainTyping, parseKey, valuesSet } from '../../recording/whole/keys.ts'
import { checkedState, controlAround, focusedElement, hasPicker, isField, takesText } from '../targets/elements.ts'
import { select, selectionIn } from '../targets/selection.ts'
import { choose, focus, offerPaste, selectAll, setValue } from './fields.ts'
import { dropFiles, pasteFiles, type FilePicker } from './give-files.ts'
import type { InputGuard } from './input-guard.ts'
import { reach } from './reach.ts'

/** Input in several parts, between which the page has work to do. */
export type InputSequence = AsyncGenerator<Input, void>

/**
 * The input that performs an action, undefined if the action is already done, or the reason why it cannot be done yet.
 */
export type Readied = Input | InputSequence | undefined | { obstacle: string }

/** What an action needs of the replay around it. Times are by the recording's clock. */
export interface StepContext {
  guard: InputGuard
  picker: FilePicker
  wasSubmitted: boolean
  /** The time of the step itself. */
  time: number
  /** Moves the clock to the recorded time of the next input. */
  moveTo(time: number): void
  /** Lets the app do what it did up to this time. */
  waitUntil(time: number): Promise<void>
  sawGap(text: string): void
}

const CLICKS: Record<string, 0 | 2 | 3 | undefined> = { hover: 0, doubleClick: 2, tripleClick: 3 }
const BUTTONS: Record<string, 'middle' | 'right' | undefined> = { middleClick: 'middle', rightClick: 'right' }
/** A timer that was due within so many milliseconds of the next key may not have fired before it. */
const JITTER = 20
/** After a move of this many pixels, the browser has begun its own drag, if it will begin one at all. */
const DRAG_THRESHOLD = 12
/** More repeats than a held key produces in five minutes. */
const MAX_REPEATS = 10_000

/** Restores a selection and waits for a frame, since an editor learns of a new selection from a later event. */
export async function restoreSelection(
  element: Element,
  selection: TextSelection,
  { sawGap }: Pick<StepContext, 'sawGap'>,
) {
  const isThere = JSON.stringify(selectionIn(element)) === JSON.stringify(selection)
  if (!isThere && !(takesText(element) && select(element, selection)))
    sawGap('What was selected, as the text is another.')
  if (!isThere || !isField(element)) await nextFrame()
}

function chooseIn(element: Element, options: string[]): Readied {
  if (!(element instanceof HTMLSelectElement)) return { obstacle: 'is no <select>' }
  const labels = Array.from(element.options, ({ label }) => label).slice(0, 10)
  return choose(element, options) ? undefined : { obstacle: `lacks that option. It has: ${labels.join(', ')}` }
}

/**
 * Focuses a field and restores its selection. A field with no recorded selection was empty, so with `replaces` its
 * whole content is selected.
 */
async function enter(
  field: HTMLElement,
  { selection }: Action,
  context: StepContext,
  replaces: boolean,
): Promise<void> {
  focus(field)
  if (selection) await restoreSelection(field, selection, context)
  else if (replaces) selectAll(field)
}

async function* typeKeys(field: HTMLElement, action: ActionOf<'type' | 'edit'>, context: StepContext): InputSequence {
  const { keys = [], duration = 0 } = action
  const pauses = keys.flatMap((key) => (typeof key === 'object' && 'pause' in key ? key.time : []))
  // A debounce counts from the last key of a run.
  const beginRun = () => context.moveTo(pauses.shift() ?? context.time + duration)
  await enter(field, action, context, action.type === 'type')
  beginRun()
  for (const key of keys) {
    if (typeof key === 'string') yield { kind: 'text', text: key, how: 'keys' }
    else if ('compose' in key) yield { kind: 'text', text: key.compose, how: 'compose' }
    else if ('press' in key) yield { kind: 'key', ...parseKey(key.press) }
    else if ('select' in key) await restoreSelection(field, key.select, context)
    else if ('pause' in key) {
      await context.waitUntil(key.time + key.pause - JITTER)
      beginRun()
    }
  }
  // A shortcut may edit otherwise on another system, and so may an input method.
  const isExact = keys.every((key) => isPlainTyping(key) && !(typeof key === 'object' && 'compose' in key))
  if (action.type !== 'type' || isExact || !isField(field) || field.value === action.text || focusedElement() !== field)
    return
  selectAll(field)
  yield { kind: 'text', text: action.text, how: 'fill' }
}

async function* paste(element: Element, action: ActionOf<'paste'>, context: StepContext): InputSequence {
  const { text, html } = action
  const clipboard = new DataTransfer()
  clipboard.setData('text/plain', text)
  if (html) clipboard.setData('text/html', html)
  if (takesText(element)) await enter(element, action, context, true)
  if (offerPaste(element, clipboard) || !takesText(element)) return
  // A recording is untrusted, so its HTML is given only to the app and is never inserted by the browser.
  if (html) context.sawGap('The formatting of what was pasted.')
  yield { kind: 'text', text, how: 'insert' }
}

async function setEach(field: HTMLInputElement, values: string[]): Promise<void> {
  for (const value of values) {
    setValue(field, value)
    await nextTask()
  }
}

function write(element: Element, action: ActionOf<'type' | 'edit'>, context: StepContext): Readied {
  const labelled = element instanceof HTMLLabelElement ? (element.control ?? element) : element
  const field = labelled === document.documentElement ? document.body : labelled
  if (action.type === 'type') {
    // Chrome's Recorder writes a choice and a check as a change of text.
    if (field instanceof HTMLSelectElement) return chooseIn(field, [action.text])
    if (checkedState(field) !== undefined) return undefined
    if (hasPicker(field)) return after(setEach(field, action.keys ? valuesSet(action.keys) : [action.text]))
  }
  if (!takesText(field) || field.matches('[readonly]')) return { obstacle: 'takes no text' }
  if (action.type === 'edit' || action.keys) return typeKeys(field, action, context)
  selectAll(field)
  return { kind: 'text', text: action.text, how: 'fill' }
}

async function* press(element: Element, action: ActionOf<'press'>, context: StepContext): InputSequence {
  focus(controlAround(element))
  focus(element)
  if (action.selection) await restoreSelection(focusedElement(), action.selection, context)
  const key = { kind: 'key', ...parseKey(action.key) } as const
  if (!action.repeats && !action.staysDown) return yield key
  yield { ...key, phase: 'down' }
  for (let count = 0; count < Math.min(action.repeats ?? 0, MAX_REPEATS); count++) yield { ...key, phase: 'repeat' }
  if (!action.staysDown) yield { ...key, phase: 'up' }
}

/** A drag, or a click that was held. */
async function* hold(from: Point, action: ActionOf<'drag' | 'click'>, context: StepContext): InputSequence {
  const { modifiers, isTouch } = action
  const part = (phase: 'down' | 'move' | 'up', points: Point[]): Input => ({
    kind: 'drag',
    phase,
    points,
    isNative: context.guard.isDragging,
    modifiers,
    isTouch,
  })
  const { by, onto, path } = action.type === 'drag' ? action : { by: undefined, onto: undefined, path: [] }
  const straight = [0.2, 0.4, 0.6, 0.8].map((share) => ({ x: (by?.x ?? 0) * share, y: (by?.y ?? 0) * share }))
  const way = [...(path ?? straight)]
  if (by && (by.x !== way.at(-1)?.x || by.y !== way.at(-1)?.y)) way.push(by)
  const points = way.map(({ x, y }) => ({ x: from.x + x, y: from.y + y }))
  const begun = way.findIndex(({ x, y }) => Math.hypot(x, y) >= DRAG_THRESHOLD) + 1 || way.length
  yield part('down', [from])
  if (action.hold) await context.waitUntil(context.time + action.hold)
  if (begun > 0) yield part('move', points.slice(0, begun))
  await nextFrame()
  if (begun < points.length) yield part('move', points.slice(begun))
  const target = onto && reach({ type: 'hover', ...onto }, true)
  if (target && 'obstacle' in target) context.sawGap(`The drop, as its target ${target.obstacle}.`)
  yield part('up', [(target && 'point' in target && target.point) || (points.at(-1) ?? from)])
}

async function* after(work: Promise<void>): InputSequence {
  await work
  await nextTask()
  yield* []
}

function scroll(element: Element, { x, y }: Point): Readied {
  element.scrollTo({ left: x, top: y, behavior: 'instant' })
  // More content may still be loading. A shortfall of less than the visible height is assumed to be a change of styles.
  return y - element.scrollTop > element.clientHeight ? { obstacle: 'is too short' } : undefined
}

/**
 * Performs the part of an action that only the page can do, such as focusing a field, and returns the remaining input.
 */
export function toInput(action: Action, element: Element, point: Point | undefined, context: StepContext): Readied {
  switch (action.type) {
    case 'type':
    case 'edit':
      return write(element, action, context)
    case 'paste':
      return paste(element, action, context)
    case 'press':
      return press(element, action, context)
    case 'release':
      return { kind: 'key', ...parseKey(action.key), phase: 'up' }
    case 'choose':
      return chooseIn(element, action.options)
    case 'scroll':
      return scroll(element, action.to)
    case 'submit':
      if (!context.wasSubmitted) element.closest('form')?.requestSubmit()
      return undefined
    case 'resize':
      return { kind: 'resize', ...action.size }
    case 'waitFor':
    case 'assert':
    case 'closePopup':
      return undefined
    case 'pickFiles':
      return context.picker.pick(action, element) ? undefined : { obstacle: 'has opened no file picker' }
    case 'dropFiles':
      return after(dropFiles(action, point!))
    case 'pasteFiles':
      pasteFiles(action, element)
      return undefined
    case 'wheel':
      return { kind: 'wheel', point: point!, turns: action.turns, modifiers: action.modifiers }
    case 'drag':
      return hold(point!, action, context)
    default: {
      const { type, modifiers, isTouch } = action
      if (type.endsWith('check') && checkedState(element) === (type === 'check')) return undefined
      if (action.hold && type === 'click') return hold(point!, action, context)
      return { kind: 'pointer', point: point!, clicks: CLICKS[type] ?? 1, button: BUTTONS[type], modifiers, isTouch }
    }
  }
}
