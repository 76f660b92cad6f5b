import { setTimeout as delay } from 'node:timers/promises'
import { CDPSessionEvent, type CDPSession, type Page } from 'puppeteer-core'
import { now } from '../../bridge/clock.ts'
import { unlessGone, type AgentClient, type Connection } from '../../bridge/connection.ts'
import { scriptsThrough, TracedReader } from '../../causes/traced-reader.ts'
import type { Recording } from '../../recording/format.ts'
import { connectToPage } from '../browser/connect-to-page.ts'
import { launchChrome } from '../browser/launch-chrome.ts'
import { loadApp } from '../browser/load-app.ts'
import { attachScriptFor, pageScript } from '../browser/page-scripts.ts'
import { restoreStorage } from '../browser/storage/restore.ts'
import type { StorageState } from '../browser/storage/state.ts'
import { Traffic } from '../browser/traffic.ts'

export interface RecordOptions {
  url: string
  /** Uses the app, with no window. Without it, a person does until they close the tab. */
  script?: ((page: Page) => unknown) | undefined
  timeout?: number | undefined
  ignoreHttpsErrors?: boolean | undefined
  browserArgs?: readonly string[] | undefined
  storageState?: StorageState | undefined
  /** Is told once the app shows. */
  onReady?: (() => void) | undefined
}

/** A tab that is closed cannot be asked any more, so this much of the end is lost at most. */
const POLL = 100
/** After a script, the app gets this long to finish what the last action began. */
const [QUIET, LONGEST_END] = [400, 5_000]
/** After so long, the recording is saved without the lines of its navigations' causes. */
const LONGEST_TRACE = 15_000

/** Puts the recorder into each new tab, which joins the page's recording if it is a popup of the page's own origin. */
function joinPopups(session: CDPSession): void {
  // This event comes before Puppeteer lets the new tab run, and messages are handled in order.
  session.connection()?.on(CDPSessionEvent.SessionAttached, (child) => {
    const source = `if (window === top && opener) {\n${pageScript('join')}\n}`
    void Promise.allSettled([
      child.send('Page.enable'),
      child.send('Page.addScriptToEvaluateOnNewDocument', { source }),
    ])
  })
}

/** Records a whole session in a Chrome of its own. */
export class Session {
  #kept: Recording | undefined
  #connection: Connection | undefined
  readonly #reader = new TracedReader(scriptsThrough(() => this.#agent))
  #isTracing = false
  #changedAt = 0

  /** What has been recorded so far, whatever has become of the browser. Undefined before the app has loaded. */
  get recording(): Recording | undefined {
    return this.#kept ?? (this.#reader.id === undefined ? undefined : this.#reader.recording)
  }

  get #agent(): AgentClient | undefined {
    return this.#connection?.agents.findLast(({ info }) => !info.frame)
  }

  async run({
    url,
    script,
    timeout,
    ignoreHttpsErrors,
    browserArgs = [],
    storageState,
    onReady,
  }: RecordOptions): Promise<void> {
    const browser = await launchChrome({
      headless: !!script,
      acceptInsecureCerts: !!ignoreHttpsErrors,
      defaultViewport: script ? { width: 1280, height: 720 } : null,
      args: ['--window-size=1280,900', ...browserArgs],
    })
    try {
      const page = (await browser.pages())[0] ?? (await browser.newPage())
      const session = await page.createCDPSession()
      const connection = await connectToPage(session)
      this.#connection = connection
      if (storageState) await restoreStorage(page, storageState)
      await page.evaluateOnNewDocument(attachScriptFor(url, { records: true }))
      joinPopups(session)
      const tab = { page, session, connection, traffic: new Traffic(page) }
      const loading = loadApp(tab, {
        url,
        timeout: timeout ?? 30_000,
        isPatient: timeout !== undefined,
        takesFirst: true,
      })
      // A person may have to sign in on another site first.
      await (script
        ? loading
        : loading.catch((error: unknown) => (/^https?:/.test(page.url()) ? undefined : Promise.reject(error as Error))))
      // Or the keyboard stays in the address bar, and what is typed for a sign-in form goes to a search engine.
      if (!script) await page.bringToFront().catch(() => {})
      onReady?.()
      let isOver = false
      const follow = async () => {
        while (!isOver && browser.connected && !page.isClosed()) {
          const [hasChanged] = await Promise.all([Promise.race([this.#read(), delay(1_000)]), delay(POLL)])
          // A person may close the tab at any time, and the app's scripts are read through it.
          if (hasChanged && !script) void this.#traceInBackground()
        }
      }
      if (!script) return await follow()
      // A script that waits for a browser which has gone would wait for ever.
      const lost = Promise.race([follow(), new Promise((resolve) => page.once('error', resolve))]).then(async () => {
        // A script may end by closing its page.
        await delay(QUIET)
        throw new Error('The browser was closed or crashed before the script had ended.')
      })
      await Promise.race([this.#runScript(page, connection, script), lost]).finally(() => {
        isOver = true
      })
    } finally {
      // With the page gone, what is left to trace gets its names but no lines.
      this.#connection?.close()
      await this.#reader.trace()
      await browser.close().catch(() => {})
    }
  }

  async #runScript(page: Page, connection: Connection, script: (page: Page) => unknown): Promise<void> {
    page.on('dialog', (dialog) => void (page.listenerCount('dialog') === 1 && dialog.accept().catch(() => {})))
    try {
      await script(page)
    } finally {
      const began = now()
      this.#changedAt = began
      const isAsking = () =>
        this.recording?.answers?.some(({ failure, duration }) => failure === 'unfinished' && duration === undefined)
      const isBusy = () => now() - this.#changedAt < QUIET || isAsking() || connection.agents.length === 0
      while (page.browser().connected && !page.isClosed() && isBusy() && now() - began < LONGEST_END)
        await Promise.all([
          Promise.race([this.#read(true), delay(LONGEST_END, undefined, { ref: false })]),
          delay(POLL),
        ])
      await Promise.race([this.#reader.trace(), delay(LONGEST_TRACE, undefined, { ref: false })])
    }
  }

  async #traceInBackground(): Promise<void> {
    if (this.#isTracing) return
    this.#isTracing = true
    await this.#reader.trace().finally(() => {
      this.#isTracing = false
    })
  }

  /** True if the recording has changed. */
  async #read(isFinal = false): Promise<boolean> {
    const agent = this.#agent
    if (!agent || this.#kept) return false
    const [id, before] = [this.#reader.id, this.recording]
    const hasChanged = !!(await this.#reader.update(agent, isFinal).catch(unlessGone))
    if (hasChanged) this.#changedAt = now()
    // A tab that has crashed begins a new recording, which must not take the place of what led to that.
    if (id !== undefined && id !== this.#reader.id) this.#kept = before
    return hasChanged
  }
}
