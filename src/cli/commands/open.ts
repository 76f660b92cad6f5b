import type { Command } from 'commander'
import { shownUrl } from '../../automation/browser/load-app.ts'
import { hasDisplay, openPanel } from '../../automation/browser/open-panel.ts'
import { StorageSaver } from '../../automation/browser/storage/save.ts'
import { addBrowserFlags, browserOptionsFrom, type BrowserFlags } from '../browser-flags.ts'
import { print, printWarning, progress } from '../output.ts'
import { parseUrl } from '../parse-arguments.ts'
import { withExamples } from '../program.ts'

interface Flags extends BrowserFlags {
  headless?: true
  saveStorage?: string
}

async function open(url: string, { headless, saveStorage: file, ...flags }: Flags): Promise<void> {
  if (!headless && !hasDisplay())
    throw new Error('There is no display to open Chrome on. `navscope leaks` and `navscope replay` need none.')
  const options = browserOptionsFrom(flags)
  progress(`Opening ${shownUrl(url)}`)
  const { browser, closed, isPanelShown, obstacle } = await openPanel(url, { headless, ...options })
  try {
    if (obstacle)
      printWarning(`The page has not loaded yet (${obstacle}). Go on in Chrome's window, and the panel will open.`)
    else if (!isPanelShown) printWarning('Could not show the panel. Open DevTools (F12), and pick its Navscope tab.')
    const onLoss = (kind: string) => printWarning(`IndexedDB holds a ${kind}, which a storage state cannot keep.`)
    const saver = file === undefined ? undefined : new StorageSaver(browser, file, onLoss, options.storageState)
    await saver?.save()
    print(`Chrome is open on ${shownUrl(url)}. Close it, or press Ctrl-C, to stop.`)
    if (saver) print(`Its cookies and storage are kept in ${file}. That file signs in as you: do not commit it.`)
    await (saver?.follow() ?? closed)
  } finally {
    if (browser.connected) await browser.close()
  }
}

export function registerOpen(program: Command): void {
  const command = program
    .command('open')
    .description('open Chrome on an app, with the Navscope panel showing')
    .argument('<url>', 'where the app is served', parseUrl)
    .option('--headless', 'run with no window until Ctrl-C, to see that Chrome, the extension and the panel start')
    .option('--save-storage <file>', 'keep the cookies and storage there, for --storage-state')
  addBrowserFlags(command).action(open)
  withExamples(
    command,
    'navscope open http://localhost:5173',
    'navscope open http://localhost:5173 --save-storage signed-in.json',
  )
}
