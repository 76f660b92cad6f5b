import type { Command } from 'commander'
import type { ChromeApp } from '../../automation/browser/chrome-app.ts'
import { NavigationReader } from '../../automation/causes/navigation-reader.ts'
import {
  chainLine,
  findingDetails,
  reportFinding,
  reportNavigation,
  whatTurned,
} from '../../automation/causes/report.ts'
import type { HeldBack } from '../../automation/network/held-writes.ts'
import { counted, plain } from '../../automation/plain-text.ts'
import { saveDivergence, type DivergenceFiles } from '../../automation/replay/divergence.ts'
import { replayInApp } from '../../automation/replay/replay-in-app.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { withoutBackticks } from '../../causes/describe.ts'
import { MAX_HOPS, type Navigation } from '../../causes/navigation.ts'
import { FINDING_TITLES } from '../../findings/finding.ts'
import type { Recording } from '../../recording/format.ts'
import { recordedErrors } from '../../recording/page-errors.ts'
import { contentsOf } from '../../recording/whole/contents.ts'
import { TARGET, type ReplayFailure, type ReplayReport } from '../../recording/replay.ts'
import {
  addAppFlags,
  addNetworkFlag,
  planFiles,
  replayOptionsFrom,
  withApp,
  type AppFlags,
  type Planned,
} from '../app-flags.ts'
import { EXIT } from '../exit-codes.ts'
import { addFindingFlags, type FindingFlags } from '../finding-flags.ts'
import { stemOf } from '../output-files.ts'
import { paintFor, print, printJson, printWarning, redacted, replayProgress } from '../output.ts'
import { withExamples } from '../program.ts'

/** The result of replaying one file. `step` counts from 1, and is 0 for the start. */
interface Result extends Partial<Pick<ReplayFailure, 'expected' | 'actual' | 'reproduced'>>, Partial<DivergenceFiles> {
  file: string
  status: ReplayReport['status']
  message: string
  step?: number
  /** What the recording could not capture. */
  gaps?: string[]
  /** The writes that were held back while replaying a walk that `explore` saved. */
  heldBack?: HeldBack[]
  /** Undefined if the tab was lost. */
  causes?: Pick<NavigationReader, 'navigations' | 'findings'>
}

function resultOf(file: string, recording: Recording, report: ReplayReport): Result {
  if ('index' in report) {
    const { index, ...failure } = report
    return { file, ...failure, step: index + 1 }
  }
  const [error] = recordedErrors(recording)
  const gone = error === undefined ? '' : ` The recorded page error did not come again: ${error}`
  const { length } = recording.steps
  const done =
    length > 0 ? `Replayed ${counted(length, 'step')}.` : 'It has no steps. The app loaded with no page error.'
  return { file, status: report.status, message: [done + gone, ...(report.fixed ?? [])].join(' ') }
}

interface Flags extends AppFlags, FindingFlags {
  screenshots: string
}

/** A failure to save the picture is only a warning, so that the verdict is not lost. */
async function tryToSaveDivergence(app: ChromeApp, planned: Planned, failure: ReplayFailure, folder: string) {
  try {
    return await saveDivergence(app, planned, failure, { folder, stem: stemOf(planned.file) })
  } catch (error) {
    printWarning(`A picture of the page was not saved. ${messageOf(error)}`)
    return undefined
  }
}

function hasFailed({ status, causes }: Result, { failOn = [] }: Flags): boolean {
  const findings = [...(causes?.findings.values() ?? [])]
  return /^(diverged|page-error|assertion)$/.test(status) || findings.some(({ kind }) => failOn.includes(kind))
}

/** Whether a navigation is only the replay opening an address, which the step already shows. */
const isBare = ({ hops, commands }: Navigation) =>
  hops.length === 1 && hops[0]!.issuer.kind === 'tool' && !commands.at(-1)!.stoppedBy

function causeLines({ causes }: Result, { sourceRoot = '.' }: Flags): string[] {
  const all = causes?.navigations ?? []
  const goesOnLooping = (index: number) =>
    all[index]!.navigation.commands[0]!.by === 'app' && (all[index - 1]?.navigation.hops.length ?? 0) >= MAX_HOPS
  const chains = all.filter(({ navigation }, index) => !isBare(navigation) && !goesOnLooping(index))
  const findings = [...(causes?.findings.values() ?? [])]
  return [
    ...chains.map(({ step, navigation }) => `${step === 0 ? 'Start' : `Step ${step}`}: ${chainLine(navigation)}`),
    ...findings.flatMap((finding) => [
      `${FINDING_TITLES[finding.kind]} at step ${finding.step}: ${withoutBackticks(finding.message)}`,
      ...findingDetails(finding, sourceRoot).map((line) => `  ${line}`),
    ]),
  ]
}

function toJson({ causes, ...result }: Result, { sourceRoot = '.' }: Flags) {
  const navigations = causes?.navigations.filter(({ step, navigation }) => step > 0 || !isBare(navigation))
  return {
    ...result,
    navigations: navigations?.map(({ step, navigation }) => ({ step, ...reportNavigation(navigation, sourceRoot) })),
    findings:
      causes && [...causes.findings.values()].map((one) => ({ step: one.step, ...reportFinding(one, sourceRoot) })),
  }
}

/** Replays one file, and traces the cause of each navigation. */
async function replayFile(app: ChromeApp, planned: Planned, flags: Flags, onStep: () => void): Promise<Result> {
  const { file, recording, secrets, replaySetup } = planned
  const causes = new NavigationReader(app)
  async function beforeStep(index: number): Promise<undefined> {
    await causes.catchUp()
    causes.step = index + 1
  }
  try {
    const report = await replayInApp(app, recording, {
      ...replayOptionsFrom(flags),
      secrets,
      beforeStep,
      afterStep: onStep,
    })
    causes.stop()
    const files =
      replaySetup &&
      report.status === 'diverged' &&
      (await tryToSaveDivergence(app, planned, report, flags.screenshots))
    const result = { ...resultOf(file, recording, report), ...files, causes }
    await causes.trace()
    const last = causes.navigations.at(-1)
    const hasStrayed = result.status === 'diverged' && result.expected !== TARGET && last && last.step === result.step
    const turn = hasStrayed ? whatTurned(last.navigation) : undefined
    return turn ? { ...result, message: `${result.message.replace(/\.?$/, '.')} ${turn}` } : result
  } finally {
    causes.stop()
  }
}

const ADVICE_ON_GAP = 'Record the flow without that, or pass --ignore-error with words of a gap that cannot matter.'

function adviceOnNoAnswer(gaps: readonly string[]): string {
  const more = 'If a secret is also an ordinary word or number of the app, give it with --secret.'
  return gaps.length > 0
    ? 'What was not recorded takes --network live. To pass over a request that does not matter, use --ignore-error.'
    : `Record it again, pass --network live, or pass over that request with --ignore-error. ${more}`
}

function lineFor(result: Result, flags: Flags): string {
  const paint = paintFor(process.stdout)
  const mark = hasFailed(result, flags)
    ? paint('red', '✗')
    : result.status === 'passed'
      ? paint('green', '✓')
      : paint('yellow', '?')
  const { status, file, message, screenshot, comparison, gaps = [], heldBack = [] } = result
  const under = [
    ...(status === 'no-answer' ? [adviceOnNoAnswer(gaps)] : []),
    ...(status === 'could-not-judge' && result.step !== undefined ? [ADVICE_ON_GAP] : []),
    ...(screenshot ? [`Screenshot: ${screenshot}`] : []),
    ...(comparison ? [`Beside the recorded page: ${comparison}`] : []),
    ...gaps.map((gap) => `Not recorded: ${gap}`),
    ...heldBack.map(({ method, url }) => `Held back: ${method} ${url}. To let it go, pass --network live.`),
    ...causeLines(result, flags),
  ]
  return [`${mark} ${plain(file)}: ${plain(message)}`, ...under.map((line) => `  ${plain(line)}`)].join('\n')
}

async function run(files: string[], flags: Flags): Promise<void> {
  const recordings = planFiles(files, flags)
  let results: Result[] = []
  await withApp(
    flags,
    async (app) => {
      results = []
      for (const [index, planned] of recordings.entries()) {
        const { file, recording, replaySetup, holdsWrites } = planned
        const tell = replayProgress(`[${index + 1}/${files.length}] Replaying ${file}`, recording.steps.length)
        let done = 0
        try {
          if (index > 0) await app.setUpNextLoad(replaySetup, holdsWrites)
          const result = await replayFile(app, planned, flags, () => tell(done++))
          if (holdsWrites) result.heldBack = app.writes.heldBack
          if (replaySetup || result.status === 'could-not-judge')
            result.gaps = contentsOf(recording).gaps.map(({ step, text }) => `step ${step}: ${text}`)
          results.push(result)
        } catch (error) {
          // One crashed tab must not lose the results of the other recordings.
          const message = `After ${counted(done, 'step')}: ${redacted(messageOf(error))}`
          results.push({ file, status: 'could-not-judge', message })
        }
        if (await app.isHandingOver()) return
        if (!flags.json) print(lineFor(results.at(-1)!, flags))
      }
    },
    recordings[0]!,
  )
  const unjudged = results.find(({ status }) => status !== 'passed')
  const status = results.some((result) => hasFailed(result, flags)) ? 'found' : unjudged ? 'could-not-judge' : 'clean'
  const reason = status === 'could-not-judge' ? `${unjudged!.file}: ${unjudged!.message}` : undefined
  if (flags.json) printJson({ version: 1, status, reason, recordings: results.map((result) => toJson(result, flags)) })
  process.exitCode = EXIT[status]
}

export function registerReplay(program: Command): void {
  const command = program
    .command('replay')
    .description('replay recordings: why the app navigated, and where each first fails')
    .argument('<files...>', 'recordings')
  addFindingFlags(addNetworkFlag(addAppFlags(command)))
    .option('--screenshots <folder>', 'where to save a picture of the page if a whole recording diverges', '.')
    .action(run)
  withExamples(
    command,
    'navscope replay checkout.navscope.json --url http://localhost:5173',
    'navscope replay recordings/*.json --url http://localhost:5173 --secret password',
  )
}
