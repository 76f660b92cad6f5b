import { existsSync } from 'node:fs'
import type { Browser, Page } from 'puppeteer-core'
import { offerLeakTools } from '../leaks/for-panel.ts'
import { attachScriptFor, pageScript } from './page-scripts.ts'
import { launchChrome } from './launch-chrome.ts'
import { isNoServer, loadFailure, networkCodeOf } from './load-app.ts'
import { EXTENSION } from './serve-panel.ts'
import { showPanel } from './show-panel.ts'
import { restoreStorage } from './storage/restore.ts'
import type { StorageState } from './storage/state.ts'

export interface OpenOptions {
  headless?: boolean | undefined
  ignoreHttpsErrors?: boolean | undefined
  browserArgs?: readonly string[] | undefined
  storageState?: StorageState | undefined
}

/** A page that takes longer to load may be showing a password prompt. Loading continues after this time. */
const LOAD_PATIENCE = 3_000

/** Chrome, open on an app. */
export interface OpenPanel {
  browser: Browser
  page: Page
  /**
   * False if DevTools could not be controlled, or is waiting for the user to pass `obstacle`. The extension is loaded
   * anyway.
   */
  isPanelShown: boolean
  /**
   * Chrome's error code if the page has not loaded and is waiting for the user, for example at an untrusted
   * certificate.
   */
  obstacle: string | undefined
  closed: Promise<void>
}

/** Whether a window can be shown. Only X11 and Wayland systems can lack a display. */
export function hasDisplay({ DISPLAY, WAYLAND_DISPLAY } = process.env): boolean {
  return process.platform === 'darwin' || process.platform === 'win32' || !!(DISPLAY || WAYLAND_DISPLAY)
}

/** Opens `url` in a Chrome of its own, with the extension loaded and DevTools showing the panel. */
export async function openPanel(url: string, options: OpenOptions = {}): Promise<OpenPanel> {
  const { headless = false, ignoreHttpsErrors = false, browserArgs = [], storageState } = options
  if (!existsSync(EXTENSION)) throw new Error(`The extension is missing from ${EXTENSION}. Install navscope again.`)
  const browser = await launchChrome({
    headless,
    enableExtensions: true,
    handleDevToolsAsPage: true,
    defaultViewport: null,
    acceptInsecureCerts: ignoreHttpsErrors,
    args: ['--window-size=1500,900', ...browserArgs],
  })
  const closed = new Promise<void>((resolve) => browser.once('disconnected', () => resolve()))
  try {
    const extensionId = await browser.installExtension(EXTENSION)
    const offer = offerLeakTools(browser)
    const page = (await browser.pages())[0] ?? (await browser.newPage())
    if (storageState) await restoreStorage(page, storageState)
    await page.evaluateOnNewDocument(pageScript('guard'))
    await page.evaluateOnNewDocument(attachScriptFor(url))
    const obstacle = await page.goto(url, { waitUntil: 'domcontentloaded', timeout: LOAD_PATIENCE }).then(
      () => undefined,
      (error: unknown) => {
        if (isNoServer(networkCodeOf(error))) throw loadFailure(url, LOAD_PATIENCE, error)
        return networkCodeOf(error)
      },
    )
    const show = async () => {
      const devtools = await page.openDevTools()
      await offer(devtools)
      await showPanel(devtools, extensionId)
      return true
    }
    if (obstacle === undefined)
      return { browser, page, closed, obstacle, isPanelShown: await show().catch(() => false) }
    // DevTools loads no extension while it inspects one of Chrome's own error pages.
    page
      .waitForFunction('/^https?:/.test(location.href)', { timeout: 0, polling: 200 })
      .then(show)
      .catch(() => {})
    return { browser, page, closed, obstacle, isPanelShown: false }
  } catch (error) {
    await browser.close()
    throw error
  }
}
