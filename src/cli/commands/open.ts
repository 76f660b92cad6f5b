import type { Command } from 'commander'
import { hasDisplay, openPanel } from '../../automation/browser/open-panel.ts'
import { print, printWarning, progress } from '../output.ts'
import { parseUrl } from '../parse-arguments.ts'
import { withExamples } from '../program.ts'

async function open(url: string, { headless = false }: { headless?: boolean }): Promise<void> {
  if (!headless && !hasDisplay())
    throw new Error('There is no display to open Chrome on. `navscope leaks` and `navscope replay` need none.')
  progress(`Opening ${url}`)
  const { closed, isPanelShown } = await openPanel(url, { headless })
  if (!isPanelShown) printWarning('Could not show the panel. Open DevTools (F12), and pick its Navscope tab.')
  print(`Chrome is open on ${url}. Close it, or press Ctrl-C, to stop.`)
  await closed
}

export function registerOpen(program: Command): void {
  const command = program
    .command('open')
    .description('open Chrome on an app, with the Navscope panel showing')
    .argument('<url>', 'where the app is served', parseUrl)
    .option('--headless', 'run with no window until Ctrl-C, to see that Chrome, the extension and the panel start')
    .action(open)
  withExamples(command, 'navscope open http://localhost:5173')
}
