import type { Browser, BrowserContext, CDPSession, Page } from 'puppeteer-core'
import type { AgentClient, Connection } from '../../bridge/connection.ts'
import type { Survey } from '../../bridge/wire.ts'
import { replayTarget } from '../../bridge/replay-target.ts'
import { beginsWhole, Pace, WholeReplayTarget } from '../../bridge/whole-replay-target.ts'
import { Tracer } from '../../causes/tracer.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import type { Step } from '../../recording/format.ts'
import type { ReplayTarget } from '../../recording/replay-target.ts'
import type { ReplaySetup } from '../../recording/whole/replay-setup.ts'
import { ServerRedirects } from '../../causes/server-redirects.ts'
import { watchRedirects } from '../causes/watch-redirects.ts'
import { TabScripts } from '../causes/tab-scripts.ts'
import { InputMaker } from '../replay/make-input.ts'
import { setUpBrowser } from '../replay/set-up-browser.ts'
import type { GuardedSessions } from '../network/enforce.ts'
import { HeldWrites } from '../network/held-writes.ts'
import { OfflineReplay } from '../network/offline-replay.ts'
import { collectInPage } from '../leaks/evidence/collect-in-page.ts'
import { connectToPage } from './connect-to-page.ts'
import { explainApart } from '../leaks/evidence/explain-survivors.ts'
import { launchChrome } from './launch-chrome.ts'
import type { DevToolsSession } from './devtools-session.ts'
import { LeakChecker } from '../leaks/evidence/leak-checker.ts'
import type { LoadedScripts } from './page-sources.ts'
import { waitForPending } from '../leaks/evidence/wait-for-pending.ts'
import { loadApp } from './load-app.ts'
import { attachScriptFor, pageScript } from './page-scripts.ts'
import { STANDING, standingOf, type LoadingTab } from './find-agent.ts'
import { restoreStorage } from './storage/restore.ts'
import type { StorageState } from './storage/state.ts'
import { Traffic } from './traffic.ts'
import { Watchdog } from './watchdog.ts'

export interface ChromeAppOptions {
  url: string
  /** The name that the app gave to `inspect`, for a page with several navigators. The default is the first. */
  name?: string | undefined
  /** The milliseconds that the page gets to load, and to answer each call. The default is 30,000. */
  timeout?: number | undefined
  headed?: boolean | undefined
  ignoreHttpsErrors?: boolean | undefined
  /** More flags for Chrome. */
  browserArgs?: readonly string[] | undefined
  storageState?: StorageState | undefined
  /** Set for a whole recording, whose address is loaded instead of the address in `url`. `setUpNextLoad` changes it. */
  replaySetup?: ReplaySetup | undefined
  /** Whether Navscope chooses the steps, so that writes are held back in each tab once the app has loaded. */
  holdsWrites?: boolean | undefined
  /** The paths of the writes that are sent anyway. */
  allowWrite?: readonly string[] | undefined
  /** Runs in each new tab before the URL is loaded, for example to sign in. */
  setup?: ((page: Page, url: string) => unknown) | undefined
  /** Called when the work starts again because a better agent has replaced an attached agent. */
  onHandOver?: (() => void) | undefined
  /** Called before each heap snapshot. May return the name of a file to save the snapshot in. */
  onSnapshot?: (() => string | undefined) | undefined
}

const DEFAULT_TIMEOUT = 30_000
/** The extra time that a step of a whole recording may spend waiting, on top of the timeout. */
const WHOLE_REPLAY_WAITS = 60_000
/** A snapshot near the size limit takes minutes, and the page does not respond meanwhile. */
const SNAPSHOT_TIMEOUT = 1_200_000

/** How long the agent that replaced an attached agent may take to announce itself. */
const HAND_OVER = 300
const HANDED_OVER = 'Another agent has taken the place of the attached one.'

interface Tab extends LoadingTab {
  context: BrowserContext
  watchdog: Watchdog
  scripts: LoadedScripts
  /**
   * Set once a network policy is enforced in the tab. It must be detached, because a browser session outlives the tab.
   */
  browserSession?: CDPSession
}

/**
 * An app that is open in its own Chrome. Every call rejects with the cause as soon as the tab crashes or hangs, or the
 * browser closes. Use it through `ChromeApp.run`, which closes it.
 */
export class ChromeApp {
  readonly pace = new Pace()
  readonly writes: HeldWrites
  readonly #tabScripts = new TabScripts()
  readonly #redirects = new ServerRedirects()
  /** Traces the causes of navigations, in every tab. */
  readonly tracer = new Tracer(this.#tabScripts, () => this.#redirects.all)
  readonly #browser: Browser
  readonly #options: ChromeAppOptions
  #tab: Tab | undefined
  #target: (ReplayTarget & { readonly agent: AgentClient }) | undefined
  #replaySetup: ReplaySetup | undefined
  #holdsWrites: boolean
  #offline = new OfflineReplay()
  /** Whether a replay has begun in this tab. */
  #isUsed = false
  #checker: { agent: AgentClient; checker: LeakChecker } | undefined
  /** The standing of the best agent that the app has had. Each later load waits for an agent that is as good. */
  #standing: number | undefined
  #isHandingOver = false

  /**
   * Launches Chrome, loads the app, runs `work`, and always closes the browser. If a better agent replaces an attached
   * agent meanwhile, for example after a late `inspect`, the app is loaded again and `work` starts again.
   */
  static async run<Result>(options: ChromeAppOptions, work: (app: ChromeApp) => Promise<Result>): Promise<Result> {
    const browser = await launchChrome({
      headless: !options.headed,
      acceptInsecureCerts: !!options.ignoreHttpsErrors,
      defaultViewport: options.headed ? null : { width: 1280, height: 720 },
      protocolTimeout: SNAPSHOT_TIMEOUT,
      // The app gets its own window. In headed mode, an initial window keeps Chrome open while the app's window is
      // replaced.
      waitForInitialPage: !!options.headed,
      args: [...(options.headed ? [] : ['--no-startup-window']), ...(options.browserArgs ?? [])],
    })
    const app = new ChromeApp(browser, options)
    try {
      for (; ; app.#isHandingOver = false) {
        const outcome = app.startAfresh().then(() => work(app))
        await outcome.catch(() => {})
        if (!(await app.isHandingOver())) return await outcome
        options.onHandOver?.()
      }
    } finally {
      app.#tab?.connection.close()
      // Kill the browser: there is nothing to save, and a browser whose tab hangs is slow to close normally.
      browser.process()?.kill('SIGKILL')
      await browser.close().catch(() => {})
    }
  }

  private constructor(browser: Browser, options: ChromeAppOptions) {
    this.#browser = browser
    this.#options = options
    this.#replaySetup = options.replaySetup
    this.#holdsWrites = !!options.holdsWrites
    this.writes = new HeldWrites(options.allowWrite)
    browser.once('disconnected', () =>
      this.#tab?.watchdog.fail('The browser was closed or crashed. Run the command again.'),
    )
  }

  get url(): string {
    return this.#options.url
  }

  get page(): Page {
    return this.#tab!.page
  }

  get connection(): Connection {
    return this.#tab!.connection
  }

  get scripts(): LoadedScripts {
    return this.#tab!.scripts
  }

  /** The agent of the page as it is now. A `reload` step and `startAfresh` replace it. */
  get agent(): AgentClient {
    const { agent } = this.#target!
    const { watchdog } = this.#tab!
    return { info: agent.info, call: (method, args) => watchdog.guard(agent.call(method, args)) }
  }

  /** The app as the target of a replay. It stays valid across reloads and `startAfresh`. */
  readonly target: ReplayTarget = {
    check: (steps) => this.#drive((target) => target.check(steps)),
    begin: async (start, upcoming) => {
      if (this.#replaySetup && this.#isUsed && beginsWhole(start, upcoming)) await this.startAfresh()
      this.#isUsed = true
      return this.#drive((target) => target.begin(start, upcoming))
    },
    run: (step, upcoming) => this.#drive((target) => target.run(step, upcoming)),
    end: () => this.#drive((target) => target.end()),
  }

  #drive<Result>(call: (target: ReplayTarget) => Promise<Result>): Promise<Result> {
    const { watchdog } = this.#tab!
    const target = this.writes.around(this.#target!)
    if (!this.#replaySetup) return watchdog.guard(call(target))
    return watchdog.guard(
      call(this.#offline.around(target)),
      (this.#options.timeout ?? DEFAULT_TIMEOUT) + WHOLE_REPLAY_WAITS,
    )
  }

  /** Whether the page gets its answers from a recording. */
  get isOffline(): boolean {
    return !!this.#replaySetup?.answers
  }

  /** Prepares the page to replay its whole recording again, starting from `step`. */
  async rewind(step: Step): Promise<void> {
    if (this.#target instanceof WholeReplayTarget) await this.#tab!.watchdog.guard(this.#target.rewind(step))
  }

  /** Loads the app again for another recording. */
  async setUpNextLoad(replaySetup: ReplaySetup | undefined, holdsWrites = false): Promise<void> {
    this.#replaySetup = replaySetup
    this.#holdsWrites = holdsWrites
    await this.startAfresh()
  }

  /** Finds what holds the nodes that have finished since this page was loaded. */
  get leaks(): LeakChecker {
    const { agent } = this.#target!
    if (this.#checker?.agent !== agent) {
      const { page, watchdog, scripts } = this.#tab!
      const checker = new LeakChecker(this.agent, {
        collect: () => this.collect(),
        outwait: (deadline) => waitForPending(this.session, deadline),
        explain: (nodes, onTaken) => {
          const saveTo = this.#options.onSnapshot?.()
          return watchdog.guard(
            explainApart(page.createCDPSession(), nodes, { saveTo, onTaken, scripts }),
            SNAPSHOT_TIMEOUT,
          )
        },
      })
      this.#checker = { agent, checker }
    }
    return this.#checker.checker
  }

  get session(): DevToolsSession {
    const { session, watchdog } = this.#tab!
    const send: DevToolsSession['send'] = (...args) => watchdog.guard(session.send(...args))
    return { send, on: session.on.bind(session), off: session.off.bind(session) }
  }

  /** Holds back all further writes of this tab. Requests that the app began while loading are allowed to end first. */
  async holdWrites(): Promise<void> {
    const tab = this.#tab!
    if (tab.browserSession) return
    await tab.traffic.ended()
    const sessions = await this.#guardedSessions(tab)
    const { origin } = new URL(tab.page.url())
    await tab.watchdog.guard(
      this.writes.holdIn({ sessions, origin, agent: () => this.agent, readsEnded: () => tab.traffic.readsEnded() }),
    )
  }

  async #guardedSessions(tab: Tab): Promise<GuardedSessions> {
    tab.browserSession = await this.#browser.target().createCDPSession()
    return { page: await tab.page.createCDPSession(), browser: tab.browserSession }
  }

  /** Waits until the page shows its screen, and returns a survey of that screen. */
  settle(isWarm?: boolean): Promise<Survey> {
    const { timeout = DEFAULT_TIMEOUT } = this.#options
    return this.#tab!.traffic.settle(this.agent, timeout, isWarm)
  }

  /** Whether a better agent has replaced the attached agent, so that the work done so far must be discarded. */
  async isHandingOver(): Promise<boolean> {
    const agent = this.#replaySetup ? undefined : this.#target?.agent
    const connection = this.#tab?.connection
    if (agent?.info.isAttached && connection && !connection.agents.includes(agent) && !this.#isHandingOver)
      await connection.waitForAgent(HAND_OVER)
    return this.#isHandingOver
  }

  /** Clears the console and forces a garbage collection. */
  async collect(): Promise<void> {
    const { session, watchdog } = this.#tab!
    await watchdog.guard(collectInPage(session))
  }

  /**
   * Loads the app in a new tab that shares no storage, history or memory with the previous tab. This also works after a
   * crash.
   */
  async startAfresh(): Promise<void> {
    const { url, name, timeout = DEFAULT_TIMEOUT, storageState, setup } = this.#options
    if (await this.isHandingOver()) throw new Error(HANDED_OVER)
    this.#target = undefined
    this.#tab?.connection.close()
    await this.#tab?.context.close()
    await this.#tab?.browserSession?.detach().catch(() => {})
    const context = await this.#browser.createBrowserContext()
    const page = await context.newPage()
    const session = await page.createCDPSession()
    const connection = await connectToPage(session)
    const watchdog = new Watchdog(page, timeout)
    const tab = {
      context,
      page,
      session,
      connection,
      watchdog,
      traffic: new Traffic(page),
      scripts: new Map(),
    }
    this.#tab = tab
    this.#tabScripts.watch(page)
    watchRedirects(page, this.#redirects)
    // Accept every dialog, because no user is there to answer it.
    page.on('dialog', (dialog) => void dialog.accept().catch(() => {}))

    if (storageState) await watchdog.guard(restoreStorage(page, storageState))
    if (setup) {
      page.setDefaultTimeout(timeout)
      try {
        await setup(page, url)
      } catch (error) {
        throw new Error(`The setup script failed: ${messageOf(error)}`, { cause: error })
      }
      // Go to a blank page first. If only the hash differed, loading the URL would not restart the app.
      await watchdog.guard(page.goto('about:blank'))
    }
    this.#isUsed = false
    // Install the guard before the app's scripts, or the app could keep a reference to a socket's unguarded `send`.
    await watchdog.guard(page.evaluateOnNewDocument(pageScript('guard')))
    if (this.#replaySetup) return this.#loadForReplay(tab, this.#replaySetup)
    const standing = this.#standing
    if (standing !== STANDING.own) await watchdog.guard(page.evaluateOnNewDocument(attachScriptFor(url)))
    // This comes after the attach script, so that it does not see that script's timers.
    await watchdog.guard(page.evaluateOnNewDocument(pageScript('pending')))
    const loading = loadApp(tab, { url, name, standing, timeout, isPatient: this.#options.timeout !== undefined })
    const agent = await watchdog.guard(loading, 5 * timeout)
    this.#target = replayTarget(connection, agent)
    this.#standing = standingOf(agent.info)
    if (agent.info.isAttached) connection.onChange(() => this.#noticeHandOver(tab))
    if (this.#holdsWrites) await this.holdWrites()
  }

  async #loadForReplay(tab: Tab, replaySetup: ReplaySetup): Promise<void> {
    const { page, session, connection, watchdog } = tab
    const { name, timeout = DEFAULT_TIMEOUT } = this.#options
    const url = new URL(replaySetup.url ?? '', this.#options.url).href
    this.#offline = new OfflineReplay()
    if (replaySetup.answers) await this.#offline.start(await this.#guardedSessions(tab), replaySetup.answers)
    const { isMobile, hasTouch, scale: deviceScaleFactor } = replaySetup.device ?? {}
    const resize = (size: { width: number; height: number }) =>
      page.setViewport({ ...size, isMobile, hasTouch, deviceScaleFactor })
    if (replaySetup.viewport) await resize(replaySetup.viewport)
    await setUpBrowser(session, replaySetup)
    await page.evaluateOnNewDocument(attachScriptFor(url, { replaySetup }))
    const loading = loadApp(tab, {
      url,
      name,
      timeout,
      isPatient: this.#options.timeout !== undefined,
      takesFirst: true,
    })
    const driver = { name, pace: this.pace, make: new InputMaker({ session, keyboard: page.keyboard, resize }).make }
    this.#target = new WholeReplayTarget(connection, await watchdog.guard(loading, 5 * timeout), driver)
    if (this.#holdsWrites) await this.holdWrites()
  }

  /** The app's own call also ends the attachment if that call has no router yet, or refuses the router. */
  #noticeHandOver({ connection, watchdog }: Tab): void {
    const named = connection.agents.filter(({ info }) => (this.#options.name ?? info.name) === info.name)
    const best =
      connection.refusal === undefined ? Math.max(...named.map(({ info }) => standingOf(info))) : STANDING.own
    if (best <= this.#standing!) return
    this.#standing = best
    this.#isHandingOver = true
    watchdog.fail(HANDED_OVER)
  }
}
