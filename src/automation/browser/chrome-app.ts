import type { Browser, BrowserContext, CDPSession, Page } from 'puppeteer-core'
import type { AgentClient, Connection } from '../../bridge/connection.ts'
import { replayTarget } from '../../bridge/replay-target.ts'
import { messageOf } from '../../core/rejection.ts'
import type { ReplayTarget } from '../../recording/replay.ts'
import { collectInPage } from '../leaks/collect-in-page.ts'
import { connectToPage } from './connect-to-page.ts'
import { explainSurvivors } from '../leaks/explain-survivors.ts'
import { launchChrome } from './launch-chrome.ts'
import { LeakChecker } from '../leaks/leak-checker.ts'
import { loadApp } from './load-app.ts'
import { applyStorageState, type StorageState } from './storage-state.ts'
import { Watchdog } from './watchdog.ts'

export interface ChromeAppOptions {
  url: string
  /** The name that the app gave to `inspect`, for a page with several navigators. The default is the first. */
  name?: string | undefined
  /** The milliseconds that the page gets to load, and to answer each call. The default is 30,000. */
  timeout?: number | undefined
  headed?: boolean | undefined
  ignoreHttpsErrors?: boolean | undefined
  storageState?: StorageState | undefined
  /** Runs in each new tab before the URL is loaded, to sign in for one. */
  setup?: ((page: Page, url: string) => unknown) | undefined
  /** Is told before each heap snapshot, and may name a file to save it in. */
  onSnapshot?: (() => string | undefined) | undefined
}

const DEFAULT_TIMEOUT = 30_000
/** A snapshot near the limit takes minutes, and the page says nothing while it is made. */
const SNAPSHOT_TIMEOUT = 1_200_000

interface Tab {
  context: BrowserContext
  page: Page
  session: CDPSession
  connection: Connection
  watchdog: Watchdog
}

/**
 * An app open in a Chrome of its own. Whatever is asked of it rejects, with the cause, as soon as the tab crashes or
 * hangs or the browser goes. Use it through `ChromeApp.run`, which closes it.
 */
export class ChromeApp {
  readonly #browser: Browser
  readonly #options: ChromeAppOptions
  #tab: Tab | undefined
  #target!: ReturnType<typeof replayTarget>
  #checker: { agent: AgentClient; checker: LeakChecker } | undefined

  /** Launches Chrome, loads the app, runs `work`, and closes the browser however that ends. */
  static async run<Result>(options: ChromeAppOptions, work: (app: ChromeApp) => Promise<Result>): Promise<Result> {
    const browser = await launchChrome({
      headless: !options.headed,
      acceptInsecureCerts: !!options.ignoreHttpsErrors,
      defaultViewport: options.headed ? null : { width: 1280, height: 720 },
      protocolTimeout: SNAPSHOT_TIMEOUT,
      // The app gets a window of its own. Headed, a first one keeps Chrome open between one such window and the next.
      ...(!options.headed && { waitForInitialPage: false, args: ['--no-startup-window'] }),
    })
    const app = new ChromeApp(browser, options)
    try {
      await app.startAfresh()
      return await work(app)
    } finally {
      app.#tab?.connection.close()
      // There is nothing to save, and a browser whose tab hangs is slow to close politely.
      browser.process()?.kill('SIGKILL')
      await browser.close().catch(() => {})
    }
  }

  private constructor(browser: Browser, options: ChromeAppOptions) {
    this.#browser = browser
    this.#options = options
    browser.once('disconnected', () =>
      this.#tab?.watchdog.fail('The browser was closed or crashed. Run the command again.'),
    )
  }

  get page(): Page {
    return this.#tab!.page
  }

  /** The agent of the page as it is now. A `reload` step and `startAfresh` replace it. */
  get agent(): AgentClient {
    const { agent } = this.#target
    const { watchdog } = this.#tab!
    return { info: agent.info, call: (method, args) => watchdog.guard(agent.call(method, args)) }
  }

  /** The app as the target of a replay. It stays good across reloads and `startAfresh`. */
  readonly target: ReplayTarget = {
    check: (steps) => this.#tab!.watchdog.guard(this.#target.check(steps)),
    begin: (start, upcoming) => this.#tab!.watchdog.guard(this.#target.begin(start, upcoming)),
    run: (step, upcoming) => this.#tab!.watchdog.guard(this.#target.run(step, upcoming)),
    end: () => this.#tab!.watchdog.guard(this.#target.end()),
  }

  /** Judges what has finished since this page was loaded. */
  get leaks(): LeakChecker {
    const { agent } = this.#target
    if (this.#checker?.agent !== agent) {
      const { session, watchdog } = this.#tab!
      const checker = new LeakChecker(this.agent, {
        collect: () => this.collect(),
        explain: (nodes, onTaken) => {
          const saveTo = this.#options.onSnapshot?.()
          return watchdog.guard(explainSurvivors(session, nodes, { saveTo, onTaken }), SNAPSHOT_TIMEOUT)
        },
      })
      this.#checker = { agent, checker }
    }
    return this.#checker.checker
  }

  /** Forces a garbage collection, with nothing left in the console. */
  async collect(): Promise<void> {
    const { session, watchdog } = this.#tab!
    await watchdog.guard(collectInPage(session))
  }

  /** Loads the app in a new tab that shares no storage, history or memory with the last. It also works after a crash. */
  async startAfresh(): Promise<void> {
    const { url, name, timeout = DEFAULT_TIMEOUT, storageState, setup } = this.#options
    this.#tab?.connection.close()
    await this.#tab?.context.close()
    const context = await this.#browser.createBrowserContext()
    const page = await context.newPage()
    const session = await page.createCDPSession()
    const connection = await connectToPage(session)
    const watchdog = new Watchdog(page, timeout)
    this.#tab = { context, page, session, connection, watchdog }
    // Nobody is there to answer.
    page.on('dialog', (dialog) => void dialog.accept().catch(() => {}))

    if (storageState) await watchdog.guard(applyStorageState(page, storageState))
    if (setup) {
      page.setDefaultTimeout(timeout)
      try {
        await setup(page, url)
      } catch (error) {
        throw new Error(`The setup script failed: ${messageOf(error)}`, { cause: error })
      }
      // If only the hash differed, loading the URL would not start the app afresh.
      await watchdog.guard(page.goto('about:blank'))
    }
    const loading = loadApp(page, connection, { url, name, timeout, isPatient: this.#options.timeout !== undefined })
    this.#target = replayTarget(connection, await watchdog.guard(loading, 3 * timeout))
  }
}
