import type { Page } from 'puppeteer-core'

const PATIENCE = 30_000

/** The part of DevTools' own modules that is needed to show a panel. These modules are not a public interface. */
interface Legacy {
  InspectorView: {
    InspectorView: { instance(): { hasPanel(id: string): boolean; showPanel(id: string): Promise<void> } }
  }
}

/** Brings the Navscope panel to the front of an open DevTools. Throws if DevTools' internals have changed. */
export async function showPanel(devtools: Page, extensionId: string): Promise<void> {
  // Using DevTools' views before they have started would break DevTools. The extension's page loads after they start.
  await devtools.waitForFrame((frame) => frame.url().startsWith(`chrome-extension://${extensionId}/`), {
    timeout: PATIENCE,
  })
  // The import is written as a string, so that no bundler tries to resolve it.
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
