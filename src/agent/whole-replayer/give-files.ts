/* Hands recorded files to the page. No real input could, as they are on no disk. */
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

/** Stands in for the user at the file picker that the app has opened last. */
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

  /** False if there is nothing to take the files. */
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

/** Many apps show where to drop only once something is dragged over them, so each event goes to what is at the point by then. */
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

/** Drags the files over the page, for a target that shows only then. */
export function dragFilesOver(action: ActionOf<'dropFiles'>): void {
  const init = { dataTransfer: transferOf(action), bubbles: true, cancelable: true, composed: true }
  const middle = elementAt(innerWidth / 2, innerHeight / 2) ?? document.body
  for (const type of ['dragenter', 'dragover']) middle.dispatchEvent(new DragEvent(type, init))
}
