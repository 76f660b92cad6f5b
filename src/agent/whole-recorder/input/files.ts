/* Records the files that are picked, dropped or pasted. */
import { undoAll } from '../../../core/patch.ts'
import { toContent } from '../../../recording/bytes.ts'
import { RECORDER_LIMITS } from '../../../recording/limits.ts'
import type { ActionOf, RecordedFile } from '../../../recording/whole/actions.ts'
import { watchFilePickers } from '../../page/file-pickers.ts'
import { listenToWindow } from '../../page/listen.ts'
import { controlAround, positionIn, sourceOf } from '../../targets/elements.ts'
import type { ActionLog } from './action-log.ts'

const UNREAD = 'The content of a file, which had not been read when the page was left.'

async function addFiles(
  log: ActionLog,
  type: ActionOf<'pickFiles'>['type'],
  element: Element,
  files: File[],
  fields?: object,
) {
  if (files.length === 0) return
  const { recorder } = log
  const named = files.map(({ name, type: sort, lastModified }): RecordedFile => ({ name, type: sort, lastModified }))
  const acted = log.add(type, element, { files: named, gaps: [UNREAD], ...fields })
  const mark = (gap: string) => recorder.note('gaps', gap, acted.entry)
  async function read(file: File, at: number): Promise<RecordedFile> {
    const fits = file.size <= RECORDER_LIMITS.file && recorder.makeRoom(file.size)
    const buffer = fits ? await file.arrayBuffer().catch(() => undefined) : undefined
    if (!buffer)
      mark(
        `The file ${file.name}, which ${fits ? 'could not be read, as a folder cannot' : 'is past the limit of size'}.`,
      )
    if (file.webkitRelativePath) mark('The folder that the files were picked from.')
    return { ...named[at]!, ...(buffer && toContent(new Uint8Array(buffer))) }
  }
  log.change(acted, { files: await Promise.all(files.map(read)) })
  recorder.retract(UNREAD, acted.entry)
}

/**
 * `isOwnDrag` returns true if the dropped item comes from the page itself, such as an image. Returns a function that
 * stops watching.
 */
export function watchFiles(log: ActionLog, isOwnDrag: () => boolean): () => void {
  let recorded: File | undefined
  /** A file input fires both `input` and `change`, and the app may act on either event. */
  function onPicked(event: Event): void {
    const input = sourceOf(event)
    const files = input instanceof HTMLInputElement ? [...(input.files ?? [])] : []
    // An app may hand the files of a drop on to an input.
    const isHandedOn = !event.isTrusted && !!log.latest(undefined, 'dropFiles', 'pasteFiles', 'pickFiles')
    if (!files[0] || files[0] === recorded || isHandedOn) return
    ;[recorded] = files
    void addFiles(log, 'pickFiles', input!.isConnected ? input! : document.documentElement, files)
  }
  return undoAll(
    watchFilePickers(
      (input) => ['input', 'change'].forEach((type) => input.addEventListener(type, onPicked, true)),
      async (show) => {
        const handles = await show()
        const files = await Promise.all(handles.map((handle) => handle.getFile()))
        void addFiles(log, 'pickFiles', document.documentElement, files)
        return handles
      },
    ),
    listenToWindow({
      input: onPicked,
      change: onPicked,
      drop(event) {
        const [source, files] = [sourceOf(event), [...(event.dataTransfer?.files ?? [])]]
        // A file that is dropped on an input is picked.
        if (!source || source.matches('input[type=file]') || isOwnDrag()) return
        const element = controlAround(source)
        void addFiles(log, 'dropFiles', element, files, { position: positionIn(element, event) })
      },
      paste(event) {
        const source = sourceOf(event)
        if (source) void addFiles(log, 'pasteFiles', controlAround(source), [...(event.clipboardData?.files ?? [])])
      },
    }),
  )
}
