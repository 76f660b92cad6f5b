/*
 * Watches the input that the other recorders ignore because it usually does nothing. If such input changes the page, it
 * becomes a step or a gap.
 */
import { nextFrame, nextTask } from '../../../bridge/clock.ts'
import type { Point } from '../../../recording/whole/actions.ts'
import { listenToWindow } from '../../page/listen.ts'
import { controlAround, positionIn, sourceOf, takesText } from '../../targets/elements.ts'
import type { ActionLog } from './action-log.ts'
import { modifiersOf, nameOfKey } from '../../page/keys.ts'

const MAX_TURNS = 200

/**
 * Call this before the other recorders add their listeners, so that it can tell which input they have accounted for.
 * Returns a function that stops watching.
 */
export function watchOtherInput(log: ActionLog, isOwnDrag: () => boolean): () => void {
  const { preparations, recorder } = log
  let scrolls = 0

  async function onKeyDown(event: KeyboardEvent): Promise<void> {
    const { key, isComposing, repeat } = event
    const source = sourceOf(event)
    // The keys of an input method are recorded as the composed text, except for the key that ends the composition.
    const isComposed = isComposing || /^(Dead|Process|Unidentified)$/.test(key)
    if (!source || (takesText(source) && !isComposed)) return
    if (repeat || (isComposed && key !== 'Enter') || !(await log.wasActedOn(event))) return
    if (isComposed) recorder.note('gaps', 'A key that was pressed while a text was being composed.')
    else log.add('press', source, { key: nameOfKey(event) })
  }

  async function onPaste(event: ClipboardEvent): Promise<void> {
    const [source, text] = [sourceOf(event), event.clipboardData?.getData('text/plain') ?? '']
    if (source && (await log.wasActedOn(event))) log.add('paste', controlAround(source), { text })
  }

  /**
   * A wheel turn that scrolls is a preparation. A wheel turn that the app handles, for example to zoom, is an action.
   */
  async function onWheel(event: WheelEvent): Promise<void> {
    const [source, before, modifiers] = [sourceOf(event), scrolls, modifiersOf(event)]
    if (!source || !event.isTrusted) return
    const element = controlAround(source)
    const [turn, position] = [{ x: event.deltaX, y: event.deltaY }, positionIn(element, event)]
    const changes = preparations.countChanges()
    await nextTask()
    if (!event.defaultPrevented) await nextFrame().then(nextFrame)
    const isTaken = scrolls === before && (source.matches('canvas') || preparations.countChanges() > changes)
    if ((!event.defaultPrevented && !isTaken) || !element.isConnected) return
    const latest = log.latest(element, 'wheel')
    const turns = (latest?.entry.value?.turns ?? []) as Point[]
    if (latest && turns.length < MAX_TURNS) log.change(latest, { turns: [...turns, turn] })
    else log.add('wheel', element, { position, turns: [turn], ...(modifiers.length > 0 && { modifiers }) })
  }

  const gapFor = (text: string) => (event: Event) => log.noteGapIfActedOn(event, text)
  const onDrop = gapFor('Something that was dragged in from outside the page.')
  const onStorage = gapFor('What another tab stored.')
  const onMessage = gapFor('A message from another site.')
  return listenToWindow({
    keydown: onKeyDown,
    paste: onPaste,
    wheel: onWheel,
    scroll: () => scrolls++,
    drop: (event) => !isOwnDrag() && !sourceOf(event)?.matches('input') && onDrop(event),
    // Only this tab's own frames, and Navscope in them, can write to its session storage.
    storage: (event) => event.storageArea !== sessionStorage && onStorage(event),
    message: (event) => /^https?:/.test(event.origin) && event.origin !== origin && onMessage(event),
  })
}
