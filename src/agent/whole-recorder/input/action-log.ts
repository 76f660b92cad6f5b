import { nextTask, now } from '../../../bridge/clock.ts'
import type { Step } from '../../../recording/format.ts'
import type { Action } from '../../../recording/whole/actions.ts'
import { focusedElement, isEditor, isField } from '../../targets/elements.ts'
import { nameTarget } from '../../targets/name.ts'
import { shownOverlays } from '../../targets/overlays.ts'
import { selectionIn } from '../../targets/selection.ts'
import type { WholeRecorder } from '../whole-recorder.ts'
import type { JournalEntry } from '../journal.ts'
import { NamesAhead } from './names-ahead.ts'
import type { Preparation, Preparations } from './preparations.ts'
import { learnFromPage, secretKeyOf } from '../../page/secret-fields.ts'

export interface Acted {
  entry: JournalEntry<'step'>
  element: WeakRef<Element>
  at: number
}

/** An event within this many milliseconds after a key press or a click counts as an effect of that input. */
const AFTERMATH = 1_000

/** Adds the actions of one window to a recording. The recorders of the pointer, the keyboard and files share it. */
export class ActionLog {
  readonly recorder: WholeRecorder
  readonly preparations: Preparations
  readonly names = new NamesAhead(() => this.recorder.pictures.countChanges())
  /** The last two actions. */
  recent: Acted[] = []
  /** The `press` of a key that is still down. */
  pressed: (Acted & { code: string }) | undefined
  /** Counts the inputs that the recording has accounted for. */
  #explained = 0
  /** The overlays that were shown at the last action. */
  #overlays = shownOverlays()
  readonly #window: () => Pick<Action, 'popup' | 'frames'>

  constructor(recorder: WholeRecorder, preparations: Preparations, window: () => Pick<Action, 'popup' | 'frames'>) {
    this.recorder = recorder
    this.preparations = preparations
    this.#window = window
  }

  /** Returns the latest action if it is still the last step, targets this element, and has one of these types. */
  latest(element: Element | undefined, ...types: Action['type'][]): Acted | undefined {
    const acted = this.recent.at(-1)
    const isOfIt = acted?.entry === this.recorder.last && (!element || acted.element.deref() === element)
    return isOfIt && types.includes(acted.entry.value?.type as Action['type']) ? acted : undefined
  }

  add(type: Action['type'], element: Element, fields?: object, name = this.names.take): Acted {
    this.recorder.finishSecret()
    this.#noteClosed()
    learnFromPage(this.recorder.redactor, element)
    this.prepare(this.preparations.takeFor(element))
    const selection = type === 'assert' ? undefined : this.#selectionFor(type, element)
    const step = { type, ...name(element), ...this.#window(), ...(selection && { selection }), ...fields }
    const acted = { entry: this.recorder.add(step, element), element: new WeakRef(element), at: now() }
    this.recent = [...this.recent.slice(-1), acted]
    this.#explained++
    return acted
  }

  /** Marks an input as accounted for without a step, because its effect is recorded in another way. */
  explain(): void {
    this.#explained++
  }

  /** Whether the app reacts to an event for which no step is recorded. Call this before the app's listeners run. */
  async wasActedOn(event: Event): Promise<boolean> {
    if (!event.isTrusted) return false
    const [explained, changes] = [this.#explained, this.preparations.countChanges()]
    await nextTask()
    return this.#explained === explained && (event.defaultPrevented || this.preparations.countChanges() > changes)
  }

  async noteGapIfActedOn(event: Event, gap: string): Promise<void> {
    if (await this.wasActedOn(event)) this.recorder.note('gaps', gap)
  }

  /** Adds hovers and scrolls that have turned out to matter. */
  prepare(preparations: readonly Preparation[]): void {
    for (const { element, at, ...where } of preparations)
      this.recorder.add(
        { type: where.to ? 'scroll' : 'hover', ...nameTarget(element), ...this.#window(), ...where },
        element,
        now() - at,
      )
  }

  change({ entry }: Acted, fields: Partial<Step>): void {
    this.recorder.journal.change(entry, fields)
    this.#explained++
  }

  /** Call this when the pointer acts. Marks a key that is still down as held, such as Space during panning. */
  keepKeyDown(): void {
    if (this.pressed) this.change(this.pressed, { staysDown: true })
  }

  takeBack(): void {
    this.recorder.takeBack(this.recent.pop()!.entry)
  }

  /** Whether the current event is an effect of a click or a key press that was just recorded. */
  isAftermath(): boolean {
    const acted = this.recent.at(-1)
    return !!acted && !/^(type|edit|paste|choose)$/.test(acted.entry.value?.type ?? '') && now() - acted.at < AFTERMATH
  }

  /**
   * Returns the selection to record with an action. The selection in an editor or a text area matters for any action,
   * since toolbar buttons act on it. In other fields, it matters only for input that goes to the field.
   */
  #selectionFor(type: Action['type'], target: Element) {
    const focused = focusedElement()
    if (isEditor(focused)) return selectionIn(focused)
    if (!isField(focused) || !focused.value || secretKeyOf(focused, focused.value, this.recorder.redactor.rules))
      return undefined
    const selection = selectionIn(focused)!
    const isAtEnd = selection.anchor[0] === focused.value.length && selection.focus[0] === focused.value.length
    const isEntered = target === focused && (type === 'type' || type === 'paste')
    const isUsed = target === focused ? type === 'press' : focused instanceof HTMLTextAreaElement
    return isEntered || (isUsed && !isAtEnd) ? selection : undefined
  }

  #noteClosed(): void {
    const [before, last] = [this.#overlays, this.recent.at(-1)]
    this.#overlays = shownOverlays()
    const closes = before.filter((role) => !this.#overlays.includes(role))
    if (closes.length > 0 && last?.entry === this.recorder.last) this.change(last, { closes })
  }
}
