import { patch, undoAll } from '../../core/patch.ts'
import { listenToWindow } from './listen.ts'
import { sourceOf } from '../targets/elements.ts'

export interface FileHandle {
  getFile(): Promise<File>
}

type ShowPicker = (...options: unknown[]) => Promise<FileHandle[]>

const takesFiles = (element: unknown): element is HTMLInputElement =>
  element instanceof HTMLInputElement && element.type === 'file'

/**
 * Reports each file picker that the page opens. The input is often hidden, or outside the document, where its events do
 * not reach the window. `onShow` replaces `showOpenFilePicker`. Returns a function that stops watching.
 */
export function watchFilePickers(
  onInput: (input: HTMLInputElement) => void,
  onShow: (show: () => Promise<FileHandle[]>) => Promise<FileHandle[]>,
): () => void {
  function opening<Args extends unknown[], Result>(this: unknown, open: (...args: Args) => Result, ...args: Args) {
    if (takesFiles(this)) onInput(this)
    return open(...args)
  }
  const { prototype } = HTMLInputElement
  return undoAll(
    patch(prototype, 'click', opening),
    patch(prototype, 'showPicker', opening),
    patch(prototype, 'dispatchEvent', function (dispatch, event) {
      if (event.type === 'click' && takesFiles(this)) onInput(this)
      return dispatch(event)
    }),
    listenToWindow({ click: (event) => [sourceOf(event)].filter(takesFiles).forEach(onInput) }),
    patch(globalThis as { showOpenFilePicker?: ShowPicker }, 'showOpenFilePicker', (show, ...options) =>
      onShow(() => show(...options)),
    ),
  )
}
