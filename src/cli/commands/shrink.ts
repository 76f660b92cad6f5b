import { Option, type Command } from 'commander'
import { counted, plain } from '../../automation/plain-text.ts'
import { findFailure, shrinkRecording, type Failure } from '../../automation/replay/shrink-recording.ts'
import { writeRecording } from '../../recording/write.ts'
import {
  addAppFlags,
  addLeakFlags,
  replayOptionsFrom,
  addNetworkFlag,
  planFiles,
  withApp,
  type AppFlags,
  type LeakFlags,
} from '../app-flags.ts'
import { EXIT } from '../exit-codes.ts'
import { paintFor, print, printJson, progress } from '../output.ts'
import { withExamples } from '../program.ts'
import { writeFile } from '../../automation/write-file.ts'
import { refuseToOverwrite } from '../output-files.ts'
import { addTimeLimit, TimeLimit, type TimeLimitFlags } from '../time-limit.ts'
import { stepLines } from '../step-lines.ts'

interface Flags extends AppFlags, LeakFlags, TimeLimitFlags {
  out: string
  for?: Failure['kind']
}

const NAMES = { 'page-error': 'page error', assertion: 'assertion', divergence: 'divergence', leak: 'leak' }

const CHECK_ASSERTION =
  'These steps show the same text. Check that it is still wrong after only these, as an empty list may not be.'

async function run(file: string, flags: Flags): Promise<void> {
  const { out, grace, json } = flags
  const { recording, secrets, replaySetup } = planFiles([file], flags)[0]!
  refuseToOverwrite([file, flags.setup, flags.storageState], out)
  let runs = 0
  const onRun = (steps: number) => progress(`[run ${++runs}] Trying ${counted(steps, 'step')}`)
  const limit = new TimeLimit(flags)
  const options = { ...replayOptionsFrom(flags), secrets, grace, onRun, isOutOfTime: limit.isOutOfTime }

  const found = await withApp(
    flags,
    async (app) => {
      progress(`Replaying ${file}`)
      const failure = await findFailure(app, recording, { ...options, kind: flags.for })
      const [held] = app.writes.heldBack
      if (!failure && held)
        throw new Error(
          `${file} does not fail while writes such as ${held.method} ${held.url} are held back. To send them in each run, pass --network live.`,
        )
      return failure && { failure, shrunk: await shrinkRecording(app, recording, failure, options) }
    },
    // Writes are held back, because no person chose the steps of the shorter runs.
    { replaySetup, holdsWrites: !replaySetup && flags.network !== 'live' },
  )
  if (!found) {
    const sought = flags.for ? NAMES[flags.for] : 'page error, wrong text, divergence or leak'
    if (json) return printJson({ version: 1, status: 'clean' })
    return print(`${plain(file)} leads to no ${sought}, so there is nothing to shrink. Nothing was written.`)
  }
  const { failure, shrunk } = found
  const { kind, message } = failure
  if (!shrunk) throw new Error(`The ${NAMES[kind]} came once but not again, so it cannot be shrunk: ${message}`)
  writeFile(out, writeRecording(shrunk))
  process.exitCode = EXIT.found
  const [stepsBefore, steps] = [recording.steps.length, shrunk.steps.length]
  if (json)
    return printJson({
      version: 1,
      status: 'found',
      kind,
      message,
      file: out,
      steps,
      stepsBefore,
      runs,
      ranOutOfTime: limit.wasReached,
    })
  print(
    `Shrank ${counted(stepsBefore, 'step')} to ${steps}, in ${plain(out)}.${limit.wasReached ? ' The time was up, so it may be cut further.' : ''}`,
  )
  print([`The same ${NAMES[kind]}: ${plain(message)}`, ...stepLines(shrunk, paintFor(process.stdout))].join('\n'))
  if (kind === 'assertion') print(CHECK_ASSERTION)
}

export function registerShrink(program: Command): void {
  const kind = new Option('--for <failure>', 'what to keep (default: the first that comes, a leak last)')
  const command = program
    .command('shrink')
    .description('cut a recording to the steps that its failure needs')
    .argument('<file>', 'a recording that leads to a page error, a wrong text, a divergence or a leak')
    .requiredOption('--out <file>', 'where to write the shorter recording')
    .addOption(kind.choices(Object.keys(NAMES)))
  addLeakFlags(addNetworkFlag(addAppFlags(addTimeLimit(command)))).action(run)
  withExamples(command, 'navscope shrink long.navscope.json --url http://localhost:5173 --out short.navscope.json')
}
