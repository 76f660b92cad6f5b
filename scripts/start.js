import { join } from 'node:path'
import { main, root, run } from './run.js'
import { provideChrome, setUp } from './set-up.js'

await main(async () => {
  setUp()
  const given = process.argv.slice(2)
  if (given.length > 0) {
    await provideChrome()
    // Files that the options name count from where the user typed the command.
    const cwd = process.env.INIT_CWD
    process.exitCode = run(process.execPath, [join(root, 'dist/cli/main.js'), 'open', ...given], { cwd }) ? 0 : 2
    return
  }
  const { hasDisplay, openPanel } = await import('../dist/automation/browser/open-panel.js')
  const { servePanelFile } = await import('../dist/automation/browser/serve-panel.js')
  const { serveShop } = await import('./serve-shop.js')
  if (hasDisplay()) await provideChrome()
  const shop = await serveShop(servePanelFile)
  if (!hasDisplay()) {
    console.log(`\nThere is no display here. Open the shop and the panel side by side at\n\n  ${shop.sideBySideUrl}\n`)
    return
  }
  const { closed, isPanelShown } = await openPanel(shop.url)
  console.log(`\nThe shop is at ${shop.url}. Close Chrome, or press Ctrl-C, to stop.`)
  if (!isPanelShown) console.log('Open DevTools (F12), and pick its Navscope tab.')
  await closed
  await shop.close()
})
