/* Gives recorded files to the page. Real input cannot do this, since the files are not on disk. */
import { nextFrame } from '../../bridge/clock.ts'
import { bytesOf } from '../../recording/bytes.ts'
import type { ActionOf, Point } from '../../recording/whole/actions.ts'
import { watchFilePickers, type FileHandle } from '../page/file-pickers.ts'
import { elementAt } from '../targets/elements.ts'
import { focus, offerPaste } from './fields.ts'

function transferOf({ files }: ActionOf<'pickFiles'>): DataTransfer {
  const transfer = new DataTransfer()
  for (const file of files) transfer.items.add(new File([bytesOf(file)], file.name, file))
  return transfer
}

/** Acts as the user in the file picker that the app opened last. */
export class FilePicker {
  #open: HTMLInputElement | ((handles: FileHandle[]) => void) | undefined
  readonly stop = watchFilePickers(
    (input) => {
      this.#open = input
    },
    () =>
      new Promise((resolve) => {
        this.#open = resolve
      }),
  )

  /** Returns false if there is no input or open picker to receive the files. */
  pick(action: ActionOf<'pickFiles'>, target: Element): boolean {
    const taker = target instanceof HTMLInputElement ? target : this.#open
    const { files } = transferOf(action)
    this.#open = undefined
    if (typeof taker === 'function')
      taker(Array.from(files, (file) => ({ kind: 'file', name: file.name, getFile: () => Promise.resolve(file) })))
    else if (taker) {
      taker.files = files
      for (const type of ['input', 'change']) taker.dispatchEvent(new Event(type, { bubbles: true }))
    }
    return !!taker
  }
}

export function pasteFiles(action: ActionOf<'pasteFiles'>, target: Element): void {
  focus(target)
  offerPaste(target, transferOf(action))
}

/**
 * Many apps show a drop zone only once something is dragged over them, so each event goes to the element that is at the
 * point at that moment.
 */
export async function dropFiles(action: ActionOf<'dropFiles'>, { x, y }: Point): Promise<void> {
  const init = {
    dataTransfer: transferOf(action),
    clientX: x,
    clientY: y,
    bubbles: true,
    cancelable: true,
    composed: true,
  }
  for (const type of ['dragenter', 'dragover', 'dragover', 'drop']) {
    elementAt(x, y)?.dispatchEvent(new DragEvent(type, init))
    await nextFrame()
  }
}

/** Drags the files over the page, for a target that appears only during a drag. */
export function dragFilesOver(action: ActionOf<'dropFiles'>): void {
  const init = { dataTransfer: transferOf(action), bubbles: true, cancelable: true, composed: true }
  const middle = elementAt(innerWidth / 2, innerHeight / 2) ?? document.body
  for (const type of ['dragenter', 'dragover']) middle.dispatchEvent(new DragEvent(type, init))
}
