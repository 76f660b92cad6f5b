import { setTimeout as delay } from 'node:timers/promises'
import type { CDPSession, Page } from 'puppeteer-core'
import { now } from '../../bridge/clock.ts'
import { unlessGone, type AgentClient, type Connection } from '../../bridge/connection.ts'
import { scriptsThrough, TracedReader } from '../../causes/traced-reader.ts'
import { Tracer } from '../../causes/tracer.ts'
import { ServerRedirects } from '../../causes/server-redirects.ts'
import { watchRedirects } from '../causes/watch-redirects.ts'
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
  /** Operates the app in a headless browser. Without a script, a person uses the app until they close the tab. */
  script?: ((page: Page) => unknown) | undefined
  timeout?: number | undefined
  ignoreHttpsErrors?: boolean | undefined
  browserArgs?: readonly string[] | undefined
  storageState?: StorageState | undefined
  /** Called once the app is showing. */
  onReady?: (() => void) | undefined
}

/** How often the recording is read. A closed tab cannot be read, so at most this much of the end is lost. */
const POLL = 100
/**
 * After a script, the app may finish what the last action began: until it is idle for `QUIET`, and at most for
 * `LONGEST_END`.
 */
const [QUIET, LONGEST_END] = [400, 5_000]
/** If tracing takes longer than this, the recording is saved without the source lines of its navigations' causes. */
const LONGEST_TRACE = 15_000

/** Puts the recorder into each new tab. A popup of the page's own origin then joins the page's recording. */
function joinPopups(session: CDPSession): void {
  // This event comes before Puppeteer lets the new tab run, and messages are handled in order.
  session.connection()?.on('sessionattached', (child) => {
    const source = `if (window === top && opener) {\n${pageScript('join')}\n}`
    void Promise.allSettled([
      child.send('Page.enable'),
      child.send('Page.addScriptToEvaluateOnNewDocument', { source }),
    ])
  })
}

/** Records a whole session in a Chrome of its own. */
export class RecordingSession {
  #kept: Recording | undefined
  #connection: Connection | undefined
  readonly #redirects = new ServerRedirects()
  readonly #reader = new TracedReader(
    new Tracer(
      scriptsThrough(() => this.#agent),
      () => this.#redirects.all,
    ),
  )
  #isTracing = false
  #changedAt = 0

  /** What has been recorded so far, even if the browser has closed or crashed. Undefined before the app has loaded. */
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
      watchRedirects(page, this.#redirects)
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
      // Otherwise the focus stays in the address bar, and text that is typed for a sign-in form goes to a search
      // engine.
      if (!script) await page.bringToFront().catch(() => {})
      onReady?.()
      let isOver = false
      const follow = async () => {
        while (!isOver && browser.connected && !page.isClosed()) {
          const [hasChanged] = await Promise.all([Promise.race([this.#read(), delay(1_000)]), delay(POLL)])
          // Trace early, because the app's scripts are read through the tab, and a person may close the tab at any
          // time.
          if (hasChanged && !script) void this.#traceInBackground()
        }
      }
      if (!script) return await follow()
      // Without this, a script would wait forever for a browser that has closed.
      const lost = Promise.race([follow(), new Promise((resolve) => page.once('error', resolve))]).then(async () => {
        // A script may end by closing its page.
        await delay(QUIET)
        throw new Error('The browser was closed or crashed before the script had ended.')
      })
      await Promise.race([this.#runScript(page, connection, script), lost]).finally(() => {
        isOver = true
      })
    } finally {
      // Once the page has closed, causes that are not yet traced get names but no source lines.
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
    // A tab that has crashed begins a new recording, which must not replace the recording that led to the crash.
    if (id !== undefined && id !== this.#reader.id) this.#kept = before
    return hasChanged
  }
}
