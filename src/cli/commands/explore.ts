import { randomInt } from 'node:crypto'
import { join } from 'node:path'
import type { Command } from 'commander'
import type { ChromeApp } from '../../automation/browser/chrome-app.ts'
import { describeWall, findSignInWall } from '../../automation/browser/sign-in-wall.ts'
import { chainLine, findingDetails, reportFinding } from '../../automation/causes/report.ts'
import { describeHeldBack } from '../../automation/network/describe-held.ts'
import { readBaseline } from '../../automation/leaks/report/baseline.ts'
import { leakDetails } from '../../automation/leaks/report/describe-leak.ts'
import { explore, type Exploration, type ExploreOptions } from '../../automation/explore/explore.ts'
import type { ExploreFinding } from '../../automation/explore/findings.ts'
import { counted, plain } from '../../automation/plain-text.ts'
import { withLocalFiles } from '../../automation/leaks/report/source-files.ts'
import { URL_MISMATCH } from '../../automation/replay/url-check.ts'
import { FINDING_TITLES } from '../../findings/finding.ts'
import { statusOf } from '../../leaks/judge/verdict.ts'
import { writeRecording } from '../../recording/write.ts'
import {
  addAllowWrite,
  addAppFlags,
  addLeakFlags,
  replayOptionsFrom,
  signInFlag,
  withApp,
  type AppFlags,
  type LeakFlags,
} from '../app-flags.ts'
import { EXIT } from '../exit-codes.ts'
import { addFindingFlags, type FindingFlags } from '../finding-flags.ts'
import { commandToConfirm } from '../leaks/confirm.ts'
import { paintFor, print, printJson, printWarning, progress, redactedLeak, replayProgress } from '../output.ts'
import { collectNames, wholeNumber } from '../parse-arguments.ts'
import { withExamples } from '../program.ts'
import { writeFile } from '../../automation/write-file.ts'
import { addTimeLimit, TimeLimit, type TimeLimitFlags } from '../time-limit.ts'
import { stepLines } from '../step-lines.ts'

interface Flags extends AppFlags, LeakFlags, TimeLimitFlags, FindingFlags {
  seed?: number
  steps: number
  out: string
  only?: string[]
  skip?: string[]
  leaks: boolean
  baseline?: string
}

type Saved = ExploreFinding & { file: string }

const TITLES = {
  'page-error': 'Page error',
  'url-mismatch': URL_MISMATCH,
  leak: 'Leak',
  crash: 'Lost the page',
  ...FINDING_TITLES,
}

/**
 * These two faults leave the user stuck, so they always fail a run. Other navigation faults fail it only if --fail-on
 * names them.
 */
const FAILING = ['redirect-loop', 'back-trap']

const fails = ({ kind, ofNavigation }: ExploreFinding, { failOn = [] }: Flags) =>
  !ofNavigation || [...FAILING, ...failOn].includes(kind)

function findingLines(finding: Saved, flags: Flags): string[] {
  const { kind, message, leak, ofNavigation, recording, isShrunk, file } = finding
  const paint = paintFor(process.stdout)
  const details = [
    ...(leak ? leakDetails(leak, paint) : []),
    ...(ofNavigation?.navigations.map(chainLine).map(plain) ?? []),
    ...(ofNavigation ? findingDetails(ofNavigation, flags.sourceRoot ?? '.').map(plain) : []),
    ...(isShrunk ? stepLines(recording, paint) : [`Not shrunk: ${counted(recording.steps.length, 'step')}.`]),
    `Saved as ${plain(file)}`,
  ]
  const title = `${TITLES[kind]}:`
  return [
    `${paint(fails(finding, flags) ? 'red' : 'yellow', title)} ${plain(message.replace(`${title} `, ''))}`,
    ...details.map((line) => `  ${line}`),
    '',
  ]
}

function summaryLines(exploration: Exploration, seed: number): string[] {
  const { steps, findings, covered, uncovered, skipped, incomplete, doubts, heldBack, notes } = exploration
  const routes = counted(covered.length + uncovered.length + skipped.length, incomplete ? 'known route' : 'route')
  return [
    `Covered ${covered.length} of ${routes}: ${plain(covered.join(', '))}.`,
    ...uncovered.map(({ route, reason }) => `Not covered: ${plain(route)}. ${plain(reason)}`),
    ...skipped.map(({ route, reason }) => `Skipped: ${plain(route)}. ${plain(reason)}`),
    ...(incomplete ? [`There may be more routes. ${plain(incomplete)}`] : []),
    `Pressed ${exploration.pressed} of their links, buttons and fields.`,
    ...heldBack.map((held) => `Held back at ${plain(describeHeldBack(held))}`),
    ...notes.map((note) => `Note: ${plain(note)}`),
    ...doubts.map((doubt) => `Not judged: ${plain(doubt)}`),
    `${findings.length > 0 ? counted(findings.length, 'finding') : 'No finding'} in ${counted(steps, 'step')}, with --seed ${seed}.`,
  ]
}

/** Explores the app, and adds a doubt if it saw only the screens before a sign-in, so that such a run does not pass. */
async function walk(app: ChromeApp, options: ExploreOptions, flags: Flags): Promise<Exploration> {
  const wall = await findSignInWall(app)
  const exploration = await explore(app, options)
  // Navscope's navigator declares every route, so its uncovered routes show whether the walk got past the sign-in.
  const isBehind = app.agent.info.canSurvey ? !flags.only || wall?.isRedirect : exploration.uncovered.length > 0
  if (wall && isBehind && exploration.doubts.length === 0)
    exploration.doubts.push(describeWall(wall, signInFlag(flags)))
  return exploration
}

async function run(flags: Flags): Promise<void> {
  const { seed = randomInt(1_000_000), steps, only, skip, leaks, grace, baseline } = flags
  const limit = new TimeLimit(flags)
  let tell: ((done: number) => void) | undefined
  const options = {
    isOutOfTime: limit.isOutOfTime,
    isHalfTime: limit.isHalfTime,
    seed,
    steps,
    only,
    skip,
    leaks,
    grace,
    ...replayOptionsFrom(flags),
    baseline: baseline === undefined ? [] : readBaseline(baseline),
    onStep(done: number) {
      tell ??= replayProgress(`Walking with --seed ${seed}`, steps)
      tell(done)
    },
    onRoute: (route: string) => progress(`Trying ${route}`),
    onShrink: (message: string) => progress(`Shrinking: ${message}`),
  }
  const exploration = await withApp(flags, (app) => walk(app, options, flags), { holdsWrites: true })
  const findings = exploration.findings.map((finding, index): Saved => {
    const file = join(flags.out, `seed-${seed}-${index + 1}-${finding.kind}.navscope.json`)
    writeFile(file, writeRecording(finding.recording))
    const leak = finding.leak && {
      ...redactedLeak(withLocalFiles(finding.leak, flags.sourceRoot ?? '.')),
      confirm: commandToConfirm(finding.leak, { file }, flags),
    }
    return { ...finding, leak, file }
  })
  const [doubt] = exploration.doubts
  const status = statusOf({ leaks: findings.filter((finding) => fails(finding, flags)), doubts: exploration.doubts })
  process.exitCode = EXIT[status]
  if (limit.wasReached) printWarning('The time was up. What was found may be cut further with `navscope shrink`.')
  if (!flags.json)
    return print(
      [
        ...findings.flatMap((finding) => findingLines(finding, flags)),
        ...summaryLines(exploration, seed),
        ...(status === 'could-not-judge' ? ['Could not judge: see the lines that begin with "Not judged".'] : []),
      ].join('\n'),
    )
  printJson({
    version: 1,
    status,
    reason: status === 'could-not-judge' ? doubt : undefined,
    seed,
    ...exploration,
    ranOutOfTime: limit.wasReached,
    findings: findings.map(({ recording, ofNavigation, ...finding }) => ({
      ...finding,
      ...(ofNavigation && reportFinding(ofNavigation, flags.sourceRoot ?? '.')),
      steps: recording.steps.length,
    })),
  })
}

export function registerExplore(program: Command): void {
  const command = program
    .command('explore')
    .description('walk the routes, looking for page errors, leaks and faults of navigation')
    .option('--seed <n>', 'the same seed gives the same walks (default: a new one)', wholeNumber(0, 2 ** 32 - 1))
    .option('--steps <n>', 'how many steps to take in all', wholeNumber(1, 1_000_000), 500)
    .option('--out <folder>', 'where to save a recording of each finding', 'navscope-findings')
    .option('--only <routes>', 'open only these: names, or URL patterns such as /admin/*', collectNames)
    .option('--skip <routes>', 'do not open these', collectNames)
    .option('--no-leaks', 'do not look for leaks')
    .option('--baseline <file>', 'known leaks, which are no finding')
  addLeakFlags(addAppFlags(addTimeLimit(addAllowWrite(addFindingFlags(command))))).action(run)
  withExamples(command, 'navscope explore --url http://localhost:5173 --seed 7 --steps 2000')
}
