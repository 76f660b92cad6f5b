import type { Command } from 'commander'
import { counted, plain } from '../../automation/plain-text.ts'
import { readRecordingFile } from '../../automation/replay/recording-file.ts'
import { replayInApp } from '../../automation/replay/replay-in-app.ts'
import { messageOf } from '../../core/rejection.ts'
import type { Recording } from '../../recording/format.ts'
import { recordedErrors } from '../../recording/page-errors.ts'
import type { ReplayFailure, ReplayReport } from '../../recording/replay.ts'
import { addAppFlags, replayOptionsFrom, warnOfMissingSecrets, withApp, type AppFlags } from '../app-flags.ts'
import { EXIT } from '../exit-codes.ts'
import { paintFor, print, printJson, replayProgress } from '../output.ts'
import { withExamples } from '../program.ts'

/** How one file went. `step` counts from 1, and is 0 for the start. */
interface Result extends Partial<Pick<ReplayFailure, 'expected' | 'actual' | 'reproduced'>> {
  file: string
  status: ReplayReport['status'] | 'could-not-judge'
  message: string
  step?: number
}

function resultOf(file: string, recording: Recording, report: ReplayReport): Result {
  if ('index' in report) {
    const { index, ...failure } = report
    return { file, ...failure, step: index + 1 }
  }
  const [error] = recordedErrors(recording)
  const gone = error === undefined ? '' : ` The recorded page error did not come again: ${error}`
  return { file, ...report, message: `Replayed ${counted(recording.steps.length, 'step')}.${gone}` }
}

const isFinding = ({ status }: Result) => status === 'diverged' || status === 'page-error'

function lineFor(result: Result): string {
  const paint = paintFor(process.stdout)
  const mark =
    result.status === 'passed' ? paint('green', '✓') : isFinding(result) ? paint('red', '✗') : paint('yellow', '?')
  return `${mark} ${plain(result.file)}: ${plain(result.message)}`
}

async function run(files: string[], flags: AppFlags): Promise<void> {
  const options = replayOptionsFrom(flags)
  const recordings = files.map((file) => ({ file, recording: readRecordingFile(file) }))
  for (const { file, recording } of recordings) warnOfMissingSecrets(file, recording, options.secrets)
  let results: Result[] = []
  await withApp(flags, async (app) => {
    results = []
    for (const [index, { file, recording }] of recordings.entries()) {
      const tell = replayProgress(`[${index + 1}/${files.length}] Replaying ${file}`, recording.steps.length)
      let done = 0
      try {
        if (index > 0) await app.startAfresh()
        const report = await replayInApp(app, recording, { ...options, afterStep: () => tell(done++) })
        results.push(resultOf(file, recording, report))
      } catch (error) {
        // One crashed tab must not cost what the other recordings show.
        const message = `After ${counted(done, 'step')}: ${messageOf(error)}`
        results.push({ file, status: 'could-not-judge', message })
      }
      if (await app.isHandingOver()) return
      if (!flags.json) print(lineFor(results.at(-1)!))
    }
  })
  const unjudged = results.find(({ status }) => status !== 'passed')
  const status = results.some(isFinding) ? 'found' : unjudged ? 'could-not-judge' : 'clean'
  const reason = status === 'could-not-judge' ? `${unjudged!.file}: ${unjudged!.message}` : undefined
  if (flags.json) printJson({ version: 1, status, reason, recordings: results })
  process.exitCode = EXIT[status]
}

export function registerReplay(program: Command): void {
  const command = program
    .command('replay')
    .description('replay recordings, and report the first divergence or page error of each')
    .argument('<files...>', 'recordings')
  addAppFlags(command).action(run)
  withExamples(
    command,
    'navscope replay checkout.navscope.json --url http://localhost:5173',
    'navscope replay recordings/*.json --url http://localhost:5173 --secret password',
  )
}
