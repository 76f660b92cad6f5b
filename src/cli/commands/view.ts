import { once } from 'node:events'
import { basename } from 'node:path'
import type { Command } from 'commander'
import { findChrome } from '../../automation/browser/find-chrome.ts'
import { launchChrome } from '../../automation/browser/launch-chrome.ts'
import { hasDisplay } from '../../automation/browser/open-panel.ts'
import { readRecordingFile } from '../../automation/replay/recording-file.ts'
import { serveRecording } from '../../automation/browser/serve-panel.ts'
import { writeRecording } from '../../recording/write.ts'
import { addBrowserArg } from '../browser-flags.ts'
import { print } from '../output.ts'
import { wholeNumber } from '../parse-arguments.ts'
import { withExamples } from '../program.ts'

interface Flags {
  port?: number
  open: boolean
  browserArg?: string[]
}

async function view(file: string, { port = 0, open, browserArg = [] }: Flags): Promise<void> {
  const opens = open && hasDisplay() && findChrome()
  const server = await serveRecording(basename(file), writeRecording(readRecordingFile(file)), port)
  print(server.url)
  if (!opens) return
  try {
    const browser = await launchChrome({
      headless: false,
      defaultViewport: null,
      args: [`--app=${server.url}`, ...browserArg],
    })
    await once(browser.process()!, 'exit')
  } finally {
    server.close()
  }
}

export function registerView(program: Command): void {
  const command = program
    .command('view')
    .description('show a recording in the panel, with no app and no extension')
    .argument('<file>', 'a recording')
    .option('--port <n>', 'the loopback port to serve it on (default: any free one)', wholeNumber(1, 65_535))
    .option('--no-open', 'only print the URL, and serve it until Ctrl-C')
  addBrowserArg(command).action(view)
  withExamples(command, 'navscope view checkout.navscope.json')
}
