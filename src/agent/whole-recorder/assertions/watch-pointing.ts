import { LONGEST_ASSERTION } from '../../../recording/limits.ts'
import { listenToWindow } from '../../page/listen.ts'
import { secretKeyOf } from '../../page/secret-fields.ts'
import { documentAround } from '../../pictures/take-picture.ts'
import { focusedElement, isField, sourceOf } from '../../targets/elements.ts'
import { nameWithoutText } from '../../targets/name.ts'
import { hasOwnText, textShownBy } from '../../targets/shown-text.ts'
import type { ActionLog } from '../input/action-log.ts'
import type { WholeRecorder } from '../whole-recorder.ts'
import type { Assert } from './pointing.ts'

const INPUT_EVENTS = (
  'pointerdown pointerup pointermove pointerover pointerout pointerenter pointerleave mousedown mouseup mousemove ' +
  'mouseover mouseout mouseenter mouseleave click dblclick auxclick contextmenu dragstart keydown keyup keypress ' +
  'beforeinput input compositionstart compositionend cut copy paste focus blur focusin focusout'
).split(' ')

const isShortcut = ({ type, code, altKey, shiftKey, ctrlKey, metaKey }: KeyboardEvent) =>
  type === 'keydown' && code === 'KeyW' && altKey && shiftKey && !ctrlKey && !metaKey

/**
 * Call this before any other listener is added to the window, so that it can stop events from reaching the other
 * listeners. Returns a function that stops watching.
 */
export function watchPointing(recorder: WholeRecorder, logOf: () => ActionLog): () => void {
  function assert(element: Element): ReturnType<Assert> {
    const wrong = textShownBy(element)
    if (wrong.length > LONGEST_ASSERTION || element.matches('html, body'))
      return 'That is too much. Click a smaller part.'
    if (isField(element) && secretKeyOf(element, wrong, recorder.redactor.rules))
      return 'That field holds a secret, which is never recorded. Click something else.'
    const fields = { wrong, ...(!hasOwnText(element) && { isField: true }) }
    return logOf().add('assert', element, fields, nameWithoutText).entry
  }
  function onInput(event: Event): void {
    const { pointing } = recorder
    if (!event.isTrusted && !pointing.isOn) return
    if (isShortcut(event as KeyboardEvent)) pointing.start(documentAround(focusedElement()))
    // The app has seen the shortcut's modifier keys go down. It must see their release, or it would think that they are
    // held.
    const isRelease = event.type === 'keyup' && /^(Alt|Shift)$/.test((event as KeyboardEvent).key)
    if (!pointing.isOn || isRelease) return
    const source = sourceOf(event)
    // A person who points at an icon means the button around it, not one shape of the SVG.
    const isIcon = source instanceof SVGElement && !source.closest('text')
    pointing.handle(event, isIcon ? ((source.ownerSVGElement ?? source).parentElement ?? source) : source, assert)
  }
  return listenToWindow(Object.fromEntries(INPUT_EVENTS.map((type) => [type, onInput])))
}
