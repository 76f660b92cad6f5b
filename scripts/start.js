import { main } from './run.js'
import { provideChrome, setUp } from './set-up.js'

await main(async () => {
  setUp()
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
