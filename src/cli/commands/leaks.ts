import { existsSync } from 'node:fs'
import type { Command } from 'commander'
import { entriesFor, readBaseline, writeBaseline, type BaselineEntry } from '../../automation/leaks/baseline.ts'
import type { ChromeApp } from '../../automation/browser/chrome-app.ts'
import { shownUrl } from '../../automation/browser/load-app.ts'
import { whyNowhere } from '../../automation/browser/subject.ts'
import { counted } from '../../automation/plain-text.ts'
import { inShard, type RouteChoice } from '../../automation/explore/route-choice.ts'
import { replayForLeaks } from '../../automation/leaks/check-recording.ts'
import { describeWall, HOW_TO_SIGN_IN } from '../../automation/browser/sign-in-wall.ts'
import { withLocalFiles } from '../../automation/leaks/source-files.ts'
import { emptyVerdict } from '../../automation/leaks/verdict.ts'
import { visitRoutes } from '../../automation/leaks/visit-routes.ts'
import type { LeakRunOptions } from '../../automation/leaks/visitor.ts'
import { messageOf } from '../../core/rejection.ts'
import {
  addAllowWrite,
  addAppFlags,
  signInFlag,
  addLeakFlags,
  replayOptionsFrom,
  addNetworkFlag,
  planFiles,
  type Planned,
  withApp,
  type AppFlags,
  type LeakFlags,
} from '../app-flags.ts'
import { EXIT } from '../exit-codes.ts'
import { summarize, type LeakRun, type Scenario } from '../leak-run.ts'
import { printWarning, progress, redacted, redactedLeak, replayProgress, timeLeft } from '../output.ts'
import { collectEach, collectNames, parseShard, wholeNumber } from '../parse-arguments.ts'
import { refuseToOverwrite } from '../output-files.ts'
import { withExamples } from '../program.ts'
import { chooseReporters, report } from '../reporters/choose-reporters.ts'

interface Flags extends AppFlags, LeakFlags, RouteChoice {
  repeat: number
  failOnUnreached?: true
  interact?: true
  strict?: true
  reporter?: string[]
  sourceRoot?: string
  baseline?: string
  updateBaseline?: string
}

const NO_ROUTES = 'No route was visited. Declare routes with `routes` and `samples`, or pass a recording.'
const NONE_REACHED = `No route was visited. ${HOW_TO_SIGN_IN}`

export function registerLeaks(program: Command): void {
  const command = program
    .command('leaks')
    .summary('report screens that outlive their flow')
    .description(
      'Replay the recordings, or with none visit every route, and report what is still in memory afterwards.',
    )
    .argument('[files...]', 'recordings')
  addAllowWrite(addLeakFlags(addNetworkFlag(addAppFlags(command))))
    .option('--repeat <n>', 'run each recording or visit this many times in the same page', wholeNumber(1, 1_000), 1)
    .option('--shard <i/n>', 'take the ith of n parts of the recordings or routes', parseShard)
    .option('--strict', 'also fail for what a library keeps')
    .optionsGroup('Routes, with no recording:')
    .option('--only <routes>', 'visit only these: names, or URL patterns such as /admin/*', collectNames)
    .option('--skip <routes>', 'do not visit these', collectNames)
    .option('--fail-on-unreached', 'exit with 2 if a route could not be reached')
    .option('--interact', "also open and close each screen's menus, dialogs, tabs and disclosures")
    .optionsGroup('Reports:')
    .option('--reporter <name[=file]>', 'terminal, json, junit, github or html; may be repeated', collectEach)
    .option('--source-root <folder>', "the app's folder, if it is not the current one")
    .option('--baseline <file>', 'known leaks, which do not fail the run')
    .option('--update-baseline <reason>', 'accept the new leaks for this reason, and drop stale entries')
    .action(run)
  withExamples(
    command,
    'navscope leaks --url http://localhost:5173',
    'navscope leaks checkout.json --url http://localhost:5173 --repeat 3',
    'navscope leaks --url http://localhost:4173 --baseline leaks.json --reporter github --reporter junit=leaks.xml',
  )
}

function subjectOf({ url, shard }: Flags): string {
  const part = shard ? `, shard ${shard.index} of ${shard.total}` : ''
  return `${shownUrl(url)}${part}, on ${new Date().toUTCString()}`
}

async function run(files: string[], flags: Flags): Promise<void> {
  const reporters = chooseReporters(flags.reporter ?? [], !!flags.json)
  for (const { file } of reporters)
    if (file !== undefined)
      refuseToOverwrite([...files, flags.baseline, flags.setup, flags.storageState], file, '--reporter')
  const result = await judge(files, flags).catch((error: unknown) => {
    // CI must find this failure in its report, not the last run's file or none.
    const forMachines = reporters.filter(({ name, file }) => name !== 'terminal' || file !== undefined)
    report(summarize([{ verdict: emptyVerdict(redacted(messageOf(error))) }], [], false), forMachines, subjectOf(flags))
    throw error
  })
  report(result, reporters, subjectOf(flags))
  process.exitCode = EXIT[result.status]
}

async function judge(files: string[], flags: Flags): Promise<LeakRun> {
  const { grace, repeat, shard, only, skip, sourceRoot = '.' } = flags
  if (files.length > 0 && (only || skip || flags.failOnUnreached || flags.interact)) {
    throw new Error(
      '--only, --skip, --interact and --fail-on-unreached are about visiting routes. Leave them or the recordings out.',
    )
  }
  if (files.length === 0 && flags.network === 'recorded')
    throw new Error('--network recorded needs a recording to take the answers from.')
  const baseline = loadBaseline(flags)
  const options = { grace, repeat, ...replayOptionsFrom(flags) }
  // Sorted, so that every shard divides the same list.
  const recordings = planFiles(inShard([...new Set(files)].sort(), shard), flags)
  let scenarios: Scenario[] = []
  if (files.length === 0)
    scenarios = [await withApp(flags, (app) => visit(app, { ...flags, ...options }), { holdsWrites: true })]
  else if (recordings.length > 0)
    scenarios = await withApp(flags, (app) => replayEach(app, recordings, options), recordings[0]!)
  else printWarning('This shard has no recording, as there are more shards than files.')

  for (const { verdict } of scenarios) {
    if (flags.strict) verdict.leaks.push(...verdict.kept.splice(0))
    for (const list of ['leaks', 'kept'] as const)
      verdict[list] = verdict[list].map((leak) => redactedLeak(withLocalFiles(leak, sourceRoot)))
    verdict.doubts = verdict.doubts.map(redacted)
  }
  const isWhole = !only && !skip && (shard?.total ?? 1) === 1
  const result = summarize(scenarios, baseline, isWhole)
  if (flags.updateBaseline === undefined) return result
  if (result.doubts.length === 0) return summarize(scenarios, updateBaseline(baseline, result, flags), isWhole)
  printWarning('The baseline was left as it is, because not everything could be judged.')
  return result
}

async function visit(app: ChromeApp, options: Flags & LeakRunOptions): Promise<Scenario> {
  const left = timeLeft()
  const onVisit = (what: string, done: number, total: number) =>
    progress(`[${done + 1}/${total}] Visiting ${what}${left(done, total)}`)
  const onSuspect = (route: string) => progress(`Visiting ${route} several times more, to see if anything grows`)
  const onRepeat = () =>
    progress(
      'A write that was held back may be the cause of a leak. Visiting again, with such writes seeming to succeed',
    )
  const { verdict, coverage, gotNowhere, wall, heldBack } = await visitRoutes(app, {
    ...options,
    onVisit,
    onSuspect,
    onRepeat,
  })
  const missed = coverage.unreached.map(({ route }) => route)
  if (missed.length > 0 && options.failOnUnreached) {
    verdict.doubts.push(`Could not reach ${missed.join(', ')}. Make them reachable, or leave them out with --skip.`)
  }
  // A shard may have been dealt nothing.
  const hadWork = coverage.visited.length + missed.length > 0 || !options.shard
  const sawNothing = verdict.judged.size === 0 || (gotNowhere && missed.length > 0)
  if (hadWork && sawNothing && (verdict.doubts.length === 0 || app.agent.info.isGuessing)) {
    const isUndeclared = coverage.visited.length === 0 && !app.agent.info.canSurvey
    verdict.doubts.push(isUndeclared ? NO_ROUTES : await whyNowhere(app.agent))
  } else if (hadWork && coverage.visited.length === 0 && verdict.doubts.length === 0)
    verdict.doubts.push(app.agent.info.canSurvey ? NONE_REACHED : NO_ROUTES)
  if (wall && verdict.doubts.length === 0) {
    // The few screens before a sign-in must not pass for the app, above all when a saved sign-in has run out.
    const signIn = signInFlag(options)
    const list = wall.isRedirect && (signIn || options.failOnUnreached) ? verdict.doubts : (verdict.notes ??= [])
    list.push(describeWall(wall, signIn))
  }
  return { verdict, coverage, heldBack }
}

async function replayEach(app: ChromeApp, recordings: Planned[], options: LeakRunOptions) {
  const scenarios: Scenario[] = []
  for (const [index, { file, recording, secrets, staging, holdsWrites }] of recordings.entries()) {
    const afterStep = replayProgress(`[${index + 1}/${recordings.length}] Replaying ${file}`, recording.steps.length)
    let verdict
    try {
      if (index > 0) await app.stageNext(staging, holdsWrites)
      const replayed = await replayForLeaks(app, recording, { ...options, secrets, afterStep })
      verdict = replayed.verdict
      if ('message' in replayed.report) verdict.doubts.push(replayed.report.message)
    } catch (error) {
      // One crashed tab must not cost what the other recordings found.
      if (recordings.length === 1) throw error
      verdict = emptyVerdict(messageOf(error))
    }
    scenarios.push({ file, verdict: { ...verdict, doubts: verdict.doubts.map((doubt) => `${file}: ${doubt}`) } })
  }
  scenarios.at(-1)!.heldBack = app.writes.heldBack
  return scenarios
}

function loadBaseline({ baseline: file, updateBaseline: reason }: Flags): BaselineEntry[] {
  if (reason === undefined && file !== undefined && !existsSync(file))
    throw new Error(
      `Cannot read the baseline ${file}: there is no such file. To make it, add --update-baseline "<reason>".`,
    )
  if (reason === undefined) return file === undefined ? [] : readBaseline(file)
  if (file === undefined) throw new Error('--update-baseline needs --baseline <file> to write to.')
  if (!/^(?!--)\s*\S/.test(reason)) throw new Error('--update-baseline needs the reason why the leaks are accepted.')
  return existsSync(file) ? readBaseline(file) : []
}

function updateBaseline(baseline: BaselineEntry[], { leaks, stale }: LeakRun, flags: Flags): BaselineEntry[] {
  const added = entriesFor(leaks, flags.updateBaseline!)
  const isOutdated = (entry: BaselineEntry) =>
    stale.includes(entry) || added.some(({ signature }) => signature === entry.signature)
  const entries = [...baseline.filter((entry) => !isOutdated(entry)), ...added]
  writeBaseline(flags.baseline!, entries)
  progress(`Updated ${flags.baseline}: ${counted(added.length, 'leak')} added, ${stale.length} dropped`)
  return entries
}
