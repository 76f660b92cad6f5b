import type { Command } from 'commander'
import { counted, plain } from '../../automation/plain-text.ts'
import { readRecordingFile } from '../../automation/replay/recording-file.ts'
import { isWhole } from '../../recording/format.ts'
import { redactedKeys } from '../../recording/secrets/placeholders.ts'
import { toFile } from '../../recording/write.ts'
import { contentLines } from '../content-lines.ts'
import { paintFor, print, printJson } from '../output.ts'
import { withExamples } from '../program.ts'
import { stepLines } from '../step-lines.ts'

function run(file: string, { json }: { json?: true }): void {
  const recording = readRecordingFile(file)
  if (json) return printJson(toFile(recording))
  const { start = {}, steps } = recording
  const secrets = redactedKeys(recording)
  const saved = isWhole(recording)
    ? [start.url && plain(start.url)]
    : [start.tree !== undefined && 'the screens that were open', start.state !== undefined && "the app's own state"]
  const summary = [
    `${counted(steps.length, 'step')}, from ${saved.filter(Boolean).join(' and ') || 'where the app starts'}.`,
    ...(start.folded ? [`Folded into the start: ${counted(start.folded, 'older step')}.`] : []),
    ...(secrets.length > 0 && !isWhole(recording) ? [`Redacted: ${plain(secrets.join(', '))}.`] : []),
  ]
  print(
    [
      summary.join(' '),
      ...stepLines(recording, paintFor(process.stdout)),
      ...(isWhole(recording) ? contentLines(recording) : []),
    ].join('\n'),
  )
}

export function registerPrint(program: Command): void {
  const command = program
    .command('print')
    .description("list a recording's steps, with no browser")
    .argument('<file>', 'a recording')
    .option('--json', 'print the recording as clean JSON')
    .action(run)
  withExamples(command, 'navscope print checkout.navscope.json')
}
