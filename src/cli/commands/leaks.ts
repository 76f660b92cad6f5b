import { existsSync } from 'node:fs'
import { Option, type Command } from 'commander'
import type { ChromeApp } from '../../automation/browser/chrome-app.ts'
import { shownUrl } from '../../automation/browser/load-app.ts'
import { onProcessEnd } from '../../automation/browser/process-end.ts'
import { inShard } from '../../automation/explore/route-choice.ts'
import { noteCodeThatRuns } from '../../automation/leaks/evidence/code-that-ran.ts'
import { entriesFor, readBaseline, writeBaseline, type BaselineEntry } from '../../automation/leaks/report/baseline.ts'
import { withLocalFiles } from '../../automation/leaks/report/source-files.ts'
import { counted } from '../../automation/plain-text.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { emptyVerdict, type Leak } from '../../leaks/judge/verdict.ts'
import { addAllowWrite, addAppFlags, addLeakFlags, addNetworkFlag, planFiles, withApp } from '../app-flags.ts'
import { EXIT } from '../exit-codes.ts'
import { Checks } from '../leaks/check-app.ts'
import { commandToConfirm, confirmation } from '../leaks/confirm.ts'
import type { Flags } from '../leaks/flags.ts'
import { summarize, type Checked, type LeakRun } from '../leaks/leak-run.ts'
import { printWarning, progress, redacted, redactedLeak } from '../output.ts'
import { collectEach, collectNames, parseShard, wholeNumber } from '../parse-arguments.ts'
import { refuseToOverwrite } from '../output-files.ts'
import { withExamples } from '../program.ts'
import { chooseReporters, report } from '../reporters/choose-reporters.ts'
import { addTimeLimit } from '../time-limit.ts'

export function registerLeaks(program: Command): void {
  const command = program
    .command('leaks')
    .summary('report screens that outlive their flow')
    .description(
      'Replay the recordings, or with none visit every route, and report what is still in memory afterwards.',
    )
    .argument('[files...]', 'recordings')
  const confirm = new Option('--confirm <signature>', 'pass only if this leak was looked for and has gone')
  addTimeLimit(addAllowWrite(addLeakFlags(addNetworkFlag(addAppFlags(command)))))
    .addOption(confirm.conflicts(['baseline', 'updateBaseline', 'shard']))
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
    "navscope leaks --url http://localhost:5173 --only /deals --confirm 'timer:deals.tsx#Deals.poll'",
    'navscope leaks --url http://localhost:4173 --baseline leaks.json --reporter github --reporter junit=leaks.xml',
  )
}

function subjectOf({ url, shard }: Flags): string {
  const part = shard ? `, shard ${shard.index} of ${shard.total}` : ''
  return `${shownUrl(url)}${part}, on ${new Date().toUTCString()}`
}

/**
 * Prepares a check's result for display: redacts it, uses local file paths, and adds the command that confirms each
 * fix.
 */
function presentable(checked: Checked, flags: Flags): Checked {
  const { verdict, urls = {} } = checked
  const shown = (leak: Leak) => redactedLeak(withLocalFiles(leak, flags.sourceRoot ?? '.'))
  const leaks = [...verdict.leaks, ...(flags.strict ? verdict.kept : [])].map((leak) => ({
    ...shown(leak),
    urls: Object.fromEntries(Object.entries(urls).filter(([route, url]) => url !== '' && leak.routes.includes(route))),
    confirm: commandToConfirm(leak, checked, flags),
  }))
  return {
    ...checked,
    verdict: {
      ...verdict,
      leaks,
      kept: flags.strict ? [] : verdict.kept.map(shown),
      doubts: verdict.doubts.map(redacted),
    },
  }
}

async function run(files: string[], flags: Flags): Promise<void> {
  const reporters = chooseReporters(flags.reporter ?? [], !!flags.json)
  for (const { file } of reporters)
    if (file !== undefined)
      refuseToOverwrite([...files, flags.baseline, flags.setup, flags.storageState], file, '--reporter')
  if (flags.confirm !== undefined && files.length === 0) flags.failOnUnreached = true
  const { only, skip, shard } = flags
  let [checks, baseline] = [undefined as Checks | undefined, [] as BaselineEntry[]]
  function resultSoFar(doubt?: string): LeakRun {
    const all = [...(checks?.all ?? []), ...(doubt === undefined ? [] : [{ verdict: emptyVerdict(doubt) }])]
    return summarize(
      all.map((checked) => presentable(checked, flags)),
      baseline,
      !only && !skip && (shard?.total ?? 1) === 1,
    )
  }
  const forget = onProcessEnd(() => checks && report(resultSoFar(checks.unjudged), reporters, subjectOf(flags)))
  let result: LeakRun
  try {
    baseline = loadBaseline(flags)
    checks = new Checks(flags)
    const ran = await check(checks, files, flags)
    result = resultSoFar()
    if (flags.confirm !== undefined) result = confirmation(result, checks.all, flags, ran)
    else if (flags.updateBaseline !== undefined && result.doubts.length > 0)
      printWarning('The baseline was left as it is, because not everything could be judged.')
    else if (flags.updateBaseline !== undefined) {
      baseline = updateBaseline(baseline, result, flags)
      result = resultSoFar()
    }
  } catch (error) {
    // Write the reports anyway, so that CI finds this failure, and not the last run's file or no file.
    const failed = resultSoFar(messageOf(error))
    const wanted = reporters.filter(
      ({ name, file }) => name !== 'terminal' || file !== undefined || failed.judged + failed.leaks.length > 0,
    )
    report(failed, wanted, subjectOf(flags))
    throw error
  } finally {
    forget()
  }
  report(result, reporters, subjectOf(flags))
  process.exitCode = EXIT[result.status]
}

/** Runs the checks. With `--confirm`, it returns the code that ran. */
async function check(checks: Checks, files: string[], flags: Flags) {
  if (files.length > 0 && (flags.only || flags.skip || flags.failOnUnreached || flags.interact)) {
    throw new Error(
      '--only, --skip, --interact and --fail-on-unreached are about visiting routes. Leave them or the recordings out.',
    )
  }
  if (files.length === 0 && flags.network === 'recorded')
    throw new Error('--network recorded needs a recording to take the answers from.')
  if (flags.confirm !== undefined && !/^[a-z-]+(\(.*\))?:/.test(flags.confirm))
    throw new Error(
      `--confirm needs a leak's signature, such as timer:deals.tsx#Deals.poll, but it is "${flags.confirm}".`,
    )
  // The files are sorted, so that every shard divides the same list.
  const recordings = planFiles(inShard([...new Set(files)].sort(), flags.shard), flags)
  const ran = { files: new Set<string>(), declarations: new Set<string>() }
  const work = (app: ChromeApp) => (files.length > 0 ? checks.replay(app, recordings) : checks.visit(app))
  const noting = (app: ChromeApp) => noteCodeThatRuns(app, ran, () => work(app))
  if (files.length > 0 && recordings.length === 0)
    printWarning('This shard has no recording, as there are more shards than files.')
  else await withApp(flags, flags.confirm === undefined ? work : noting, recordings[0] ?? { holdsWrites: true })
  return ran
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
