import type { Command } from 'commander'
import { counted, plain } from '../../automation/plain-text.ts'
import { readRecordingFile } from '../../automation/replay/recording-file.ts'
import { redactedKeys } from '../../recording/secrets.ts'
import { paintFor, print, printJson } from '../output.ts'
import { withExamples } from '../program.ts'
import { stepLines } from '../step-lines.ts'

function run(file: string, { json }: { json?: true }): void {
  const recording = readRecordingFile(file)
  if (json) return printJson(recording)
  const { start = {}, steps } = recording
  const secrets = redactedKeys(recording)
  const saved = [
    start.tree !== undefined && 'the screens that were open',
    start.state !== undefined && "the app's own state",
  ]
  const summary = [
    `${counted(steps.length, 'step')}, from ${saved.filter(Boolean).join(' and ') || 'where the app starts'}.`,
    ...(start.folded ? [`Folded into the start: ${counted(start.folded, 'older step')}.`] : []),
    ...(secrets.length > 0 ? [`Redacted: ${plain(secrets.join(', '))}.`] : []),
  ]
  print([summary.join(' '), ...stepLines(recording, paintFor(process.stdout))].join('\n'))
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
