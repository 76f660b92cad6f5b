import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Option, type Command } from 'commander'
import { viewerPage } from '../../automation/browser/page-scripts.ts'
import { readRecordingFile } from '../../automation/replay/recording-file.ts'
import { toHtml } from '../../recording/exports/html.ts'
import { toMarkdown } from '../../recording/exports/markdown.ts'
import { toMermaid } from '../../recording/exports/mermaid.ts'
import { DEFAULT_NAVIGATOR, toPlaywright, toVitest } from '../../recording/exports/tests.ts'
import { toHar } from '../../recording/exports/har.ts'
import { isWhole, type Recording } from '../../recording/format.ts'
import { ALL_PICTURES, strikeOut } from '../../recording/secrets/strike.ts'
import { writeRecording } from '../../recording/write.ts'
import { print, progress } from '../output.ts'
import { collectEach, parseUrl, wholeNumber } from '../parse-arguments.ts'
import { withExamples } from '../program.ts'
import { writeFile } from '../../automation/write-file.ts'
import { refuseToOverwrite, stemOf } from '../output-files.ts'

const WRITERS = {
  html: (recording: Recording, { title }: { title: string }) => toHtml(recording, { title, viewer: viewerPage() }),
  playwright: toPlaywright,
  vitest: toVitest,
  markdown: toMarkdown,
  mermaid: toMermaid,
  recording: writeRecording,
}

interface Flags {
  as: keyof typeof WRITERS
  out?: string
  title?: string
  url?: string
  navigator?: string
  strike?: string[]
  strikeAnswer?: number[]
  strikeFiles?: number[]
  pictures: boolean
}

const collectNumber = (text: string, earlier: number[] = []) => [...earlier, wholeNumber(1, 1_000_000)(text)]

function struck(
  recording: Recording,
  { strike = [], strikeAnswer = [], strikeFiles = [], pictures }: Flags,
): Recording {
  const strikes = [
    ...(pictures ? [] : [ALL_PICTURES]),
    ...strikeAnswer.map((number) => number - 1),
    ...strikeFiles.map((step) => ({ filesOf: step - 1 })),
    ...strike,
  ]
  return strikes.reduce(strikeOut, recording)
}

function run(file: string, flags: Flags): void {
  const { as, out, title = stemOf(file), url, navigator } = flags
  const recording = struck(readRecordingFile(file), flags)
  const har = `${stemOf(out ?? file).replace(/\.(spec|test)$/, '')}.har`
  const text = WRITERS[as](recording, { title, url, navigator, har })
  if (out !== undefined) refuseToOverwrite([file], out)
  if (as === 'playwright' && isWhole(recording)) {
    const path = join(dirname(out ?? '.'), har)
    // The user did not choose this file name, and may have a HAR from DevTools with the same name beside the recording.
    if (existsSync(path) && !readFileSync(path, 'utf8').includes('"_navscope":'))
      throw new Error(
        `The test needs ${path}, but that is a file which Navscope did not write. Name the test otherwise with --out.`,
      )
    writeFile(path, toHar(recording))
    progress(`Wrote ${path}. Keep it beside the test`)
  }
  if (out === undefined) print(text.trimEnd())
  else writeFile(out, text)
}

export function registerExport(program: Command): void {
  const command = program
    .command('export')
    .description('turn a recording into a web page, a test, steps for a bug report, or a graph')
    .argument('<file>', 'a recording')
    .addOption(new Option('--as <format>', 'what to write').choices(Object.keys(WRITERS)).makeOptionMandatory())
    .option('--out <file>', 'where to write it (default: standard output)')
    .option('--title <text>', "the test's or the report's title (default: the file's name)")
    .option('--url <url>', "for Playwright, where the app is served (default: the project's baseURL)", parseUrl)
    .option('--navigator <module#export>', `for Vitest, what the test imports (default: ${DEFAULT_NAVIGATOR})`)
    .option('--strike <text>', 'leave this text out, wherever it stands; may be repeated', collectEach)
    .option(
      '--strike-answer <n>',
      'leave out the answer that `print` gives this number; may be repeated',
      collectNumber,
    )
    .option('--strike-files <step>', 'leave out the content of the files of this step; may be repeated', collectNumber)
    .option('--no-pictures', 'leave out the pictures of the page')
    .action(run)
  withExamples(
    command,
    'navscope export bug.navscope.json --as html --out bug.navscope.html',
    'navscope export checkout.navscope.json --as playwright --out tests/checkout.spec.ts',
    "navscope export checkout.navscope.json --as vitest --navigator '../src/routes.ts#createShop()'",
    'navscope export checkout.navscope.json --as markdown',
    'navscope export bug.navscope.json --as recording --strike ann@example.com --out shared.navscope.json',
  )
}
