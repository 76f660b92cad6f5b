import type { Page } from 'puppeteer-core'

const PATIENCE = 30_000

/** As much of DevTools' own modules as it takes to show a panel. They are not a public interface. */
interface Legacy {
  InspectorView: {
    InspectorView: { instance(): { hasPanel(id: string): boolean; showPanel(id: string): Promise<void> } }
  }
}

/** Brings the Navscope panel to the front of an open DevTools. Throws if DevTools' insides have changed. */
export async function showPanel(devtools: Page, extensionId: string): Promise<void> {
  // Touching DevTools' views before they have started up would break it. The extension's page is loaded after that.
  await devtools.waitForFrame((frame) => frame.url().startsWith(`chrome-extension://${extensionId}/`), {
    timeout: PATIENCE,
  })
  // As text, so that no bundler takes the import for one of its own.
  const legacy = await devtools.evaluateHandle<[], () => Legacy>("import('./ui/legacy/legacy.js')")
  const id = `chrome-extension://${extensionId}Navscope`
  await devtools.waitForFunction(
    ({ InspectorView: { InspectorView } }, panel) => InspectorView.instance().hasPanel(panel),
    { timeout: PATIENCE, polling: 50 },
    legacy,
    id,
  )
  await legacy.evaluate(({ InspectorView: { InspectorView } }, panel) => InspectorView.instance().showPanel(panel), id)
}
