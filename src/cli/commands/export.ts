import { basename } from 'node:path'
import { Option, type Command } from 'commander'
import { readRecordingFile } from '../../automation/replay/recording-file.ts'
import { toMarkdown } from '../../recording/exports/markdown.ts'
import { toMermaid } from '../../recording/exports/mermaid.ts'
import { DEFAULT_NAVIGATOR, toPlaywright, toVitest } from '../../recording/exports/tests.ts'
import { print } from '../output.ts'
import { parseUrl } from '../parse-arguments.ts'
import { withExamples } from '../program.ts'
import { refuseToOverwrite, writeTextFile } from '../write-file.ts'

const WRITERS = { playwright: toPlaywright, vitest: toVitest, markdown: toMarkdown, mermaid: toMermaid }

interface Flags {
  as: keyof typeof WRITERS
  out?: string
  title?: string
  url?: string
  navigator?: string
}

function run(file: string, { as, out, title, url, navigator }: Flags): void {
  const recording = readRecordingFile(file)
  const text = WRITERS[as](recording, {
    title: title ?? basename(file).replace(/(\.navscope)?\.\w+$/, ''),
    url,
    navigator,
  })
  if (out === undefined) return print(text.trimEnd())
  refuseToOverwrite(file, out)
  writeTextFile(out, text)
}

export function registerExport(program: Command): void {
  const command = program
    .command('export')
    .description('turn a recording into a test, steps for a bug report, or a graph')
    .argument('<file>', 'a recording')
    .addOption(new Option('--as <format>', 'what to write').choices(Object.keys(WRITERS)).makeOptionMandatory())
    .option('--out <file>', 'where to write it (default: standard output)')
    .option('--title <text>', "the test's or the report's title (default: the file's name)")
    .option('--url <url>', "for Playwright, where the app is served (default: the project's baseURL)", parseUrl)
    .option('--navigator <module#export>', `for Vitest, what the test imports (default: ${DEFAULT_NAVIGATOR})`)
    .action(run)
  withExamples(
    command,
    'navscope export checkout.navscope.json --as playwright --out tests/checkout.spec.ts',
    "navscope export checkout.navscope.json --as vitest --navigator '../src/routes.ts#createShop()'",
    'navscope export checkout.navscope.json --as markdown',
  )
}
