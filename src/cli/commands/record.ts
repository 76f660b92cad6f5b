import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Command } from 'commander'
import { shownUrl } from '../../automation/browser/load-app.ts'
import { hasDisplay } from '../../automation/browser/open-panel.ts'
import { onProcessEnd } from '../../automation/browser/process-end.ts'
import { describeFileFault } from '../../automation/file-fault.ts'
import { counted, plain } from '../../automation/plain-text.ts'
import { RecordingSession, type RecordOptions } from '../../automation/replay/record.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import type { Recording } from '../../recording/format.ts'
import { writeRecording } from '../../recording/write.ts'
import { addBrowserFlags, browserOptionsFrom, type BrowserFlags } from '../browser-flags.ts'
import { contentLines } from '../content-lines.ts'
import { importFunction } from '../import-function.ts'
import { print, printWarning, progress } from '../output.ts'
import { parseDuration, parseUrl } from '../parse-arguments.ts'
import { withExamples } from '../program.ts'
import { writeFile } from '../../automation/write-file.ts'
import { refuseToOverwrite, stemOf } from '../output-files.ts'

interface Flags extends BrowserFlags {
  out: string
  script?: string
  timeout?: number
}

/** Fails early if the file cannot be written, and not after an hour of recording. */
function checkWritable(file: string): void {
  if (existsSync(file) && statSync(file).isDirectory()) throw new Error(`Cannot write ${file}: it is a folder.`)
  try {
    mkdirSync(dirname(file), { recursive: true })
    accessSync(existsSync(file) ? file : dirname(file), constants.W_OK)
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${describeFileFault(error)}.`, { cause: error })
  }
}

async function loadScript(file: string): Promise<RecordOptions['script']> {
  const script = await importFunction(file, 'script', 'async (page) => {}')
  return async (page) => {
    try {
      await script(page)
    } catch (error) {
      throw new Error(`The script ${file} failed: ${messageOf(error)}`, { cause: error })
    }
  }
}

/** An unused file name in the same folder as `out`. */
function besideOf(out: string): string {
  for (let count = 1; ; count++) {
    const file = join(dirname(out), `${stemOf(out)}.partial${count > 1 ? `-${count}` : ''}.navscope.json`)
    if (!existsSync(file)) return file
  }
}

/** A recording that was cut short, or that has no steps, never overwrites an existing recording. */
function save(recording: Recording | undefined, out: string, isComplete: boolean): void {
  if (!recording) return
  const { length } = recording.steps
  const keepsOld = (!isComplete || length === 0) && !!statSync(out, { throwIfNoEntry: false })?.size
  if (keepsOld)
    printWarning(`${out} is as it was, since this recording ${isComplete ? 'has no steps' : 'was cut short'}.`)
  if (!isComplete && length === 0) return
  const file = keepsOld ? besideOf(out) : out
  writeFile(file, writeRecording(recording))
  const advice =
    'Read it before you share it: `navscope view` shows all of it, and lets you strike things out as you export.'
  print([`Recorded ${counted(length, 'step')} in ${plain(file)}.`, ...contentLines(recording), advice].join('\n'))
}

async function record(url: string, { out, script: file, timeout, ...flags }: Flags): Promise<void> {
  if (file === undefined && !hasDisplay())
    throw new Error('There is no display to open Chrome on. `record --script` needs none.')
  const script = file === undefined ? undefined : await loadScript(file)
  const browser = browserOptionsFrom(flags)
  refuseToOverwrite([file, flags.storageState], out)
  checkWritable(out)
  const session = new RecordingSession()
  // Ctrl-C is how a person ends a recording, but it cuts a script short.
  const forget = onProcessEnd(() => {
    if (script) printWarning('The script was interrupted.')
    save(session.recording, out, !script)
  })
  const onReady = () =>
    progress(script ? `Running ${file}` : 'Recording everything. Close the tab, or press Ctrl-C, to end')
  progress(`Opening ${shownUrl(url)}`)
  let isComplete = false
  try {
    await session.run({ url, script, timeout, ...browser, onReady })
    isComplete = true
  } finally {
    forget()
    save(session.recording, out, isComplete)
  }
  if (!session.recording) throw new Error(`The page at ${shownUrl(url)} showed no app, so nothing was recorded.`)
}

export function registerRecord(program: Command): void {
  const command = program
    .command('record')
    .description("record a whole session: actions, storage and the server's answers")
    .argument('<url>', 'where the app is served', parseUrl)
    .requiredOption('--out <file>', 'where to write the recording')
    .option('--script <module>', 'with no window, run its default export, (page), with a Puppeteer page')
    .option('--timeout <time>', 'how long the page may take to load (default: 30s)', parseDuration)
  addBrowserFlags(command).action(record)
  withExamples(
    command,
    'navscope record http://localhost:5173 --out bug.navscope.json',
    'navscope record http://localhost:5173 --out checkout.navscope.json --script checkout.js',
  )
}
