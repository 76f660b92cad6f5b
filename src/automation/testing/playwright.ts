import { dirname, resolve } from 'node:path'
import { test as base, type BrowserContext, type Page, type TestInfo } from '@playwright/test'
import { applyBaseline } from '../leaks/report/baseline.ts'
import { describeFailure, describeKept } from '../leaks/report/describe-leak.ts'
import { readLeakOptions, type LeakOptions } from './leak-options.ts'
import { describeHeldBack } from '../network/describe-held.ts'
import { attachScriptFor, pageScript } from '../browser/page-scripts.ts'
import { withExactSamples } from '../browser/engine-flags.ts'
import { shownUrl } from '../browser/load-app.ts'
import { checkPage, type PageVerdict } from './playwright-page.ts'
import { withLocalFiles } from '../leaks/report/source-files.ts'
import { emptyVerdict, mergeVerdicts, statusOf } from '../../leaks/judge/verdict.ts'

export { expect } from '@playwright/test'
export type { RecordingFile as Recording } from '../../recording/write.ts'
export { replay, type ReplayOptions } from './replay-in-page.ts'
export { startFromHar, type RecordedStart } from './start-from-har.ts'
export type { LeakOptions }

/** The `leakCheck` option. */
export interface LeakCheckOptions extends LeakOptions {
  /**
   * Which screens the check at the end opens again, to see what grows. The default is `all`. `suspects` opens only the
   * screens of which something has survived. That is faster, but misses leaks that hold no part of a screen.
   */
  readonly revisit?: 'suspects' | 'all' | 'none'
  /** Whether those visits also open and close each screen's menus and dialogs, as for `--interact`. */
  readonly interact?: boolean
  /**
   * The paths of the writes that are sent during those visits, as for `--allow-write`. All other writes are held back.
   */
  readonly allowWrite?: readonly string[]
}

/** What `test` adds to Playwright's own fixtures and options. */
export interface LeakFixtures {
  /** An option for `use`. False turns off the check at the end. A baseline's path is relative to the config file. */
  leakCheck: LeakCheckOptions | boolean
  /**
   * Checks for leaks now. Call it before a `page.goto`, a reload or `page.close`, which destroy the evidence. If given
   * steps that end where they began, such as opening and closing a dialog, it repeats them to see what grows.
   */
  expectNoLeaks: (steps?: () => unknown) => Promise<void>
}

/** How long to wait for the app's agent. A test can end before the app that it has just loaded has started. */
const START_PATIENCE = 5_000
/** The check has its own timeout, so that it does not use up the test's. */
const CHECK_TIMEOUT = 180_000

/** The contexts in which a check has had something to judge. */
const judging = new WeakSet<BrowserContext>()

const isChromium = (context: BrowserContext) => (context.browser()?.browserType().name() ?? 'chromium') === 'chromium'

/** Without a `baseURL`, every web page is treated as the app's. */
function isOfTheApp(page: Page, baseURL: string | undefined): boolean {
  return /^https?:/.test(page.url()) && (!baseURL || new URL(page.url()).origin === new URL(baseURL).origin)
}

async function check(
  context: BrowserContext,
  setting: LeakCheckOptions | boolean,
  baseURL: string | undefined,
  info: TestInfo,
  { hasEnded, steps }: { hasEnded: boolean; steps?: (() => unknown) | undefined },
) {
  const notChecked = (description: string) => void info.annotations.push({ type: 'leaks not checked', description })
  if (!isChromium(context)) return notChecked('Only Chromium can prove a leak.')
  const options = typeof setting === 'object' ? setting : {}
  const folder = dirname(info.config.configFile ?? 'playwright.config.ts')
  const { grace, baseline } = readLeakOptions({
    ...options,
    baseline: options.baseline && resolve(folder, options.baseline),
  })

  const { revisit = 'all', interact, allowWrite } = options
  if (!['suspects', 'all', 'none'].includes(revisit))
    throw new TypeError(`revisit must be "suspects", "all" or "none", but it is ${JSON.stringify(revisit)}.`)

  const verdicts: PageVerdict[] = []
  for (const page of context.pages()) {
    const verdict = await checkPage(
      page,
      // In the middle of a test no screen is opened again, because the app must stay where it is.
      { grace, screens: hasEnded ? revisit : 'none', interact, allowWrite, steps },
      verdicts.length === 0 && isOfTheApp(page, baseURL) ? START_PATIENCE : 0,
    )
    if (verdict) verdicts.push(verdict)
  }
  if (verdicts.length === 0) {
    const page = context.pages().find((open) => isOfTheApp(open, baseURL))
    if (!page) return notChecked('No page of the app was open.')
    const optOut = 'For a test of another page: test.use({ leakCheck: false }).'
    verdicts.push(emptyVerdict(`The page at ${shownUrl(page.url())} shows no app. ${optOut}`))
  }

  const { leaks: found, kept, notes, doubts, judged } = mergeVerdicts(verdicts)
  for (const description of kept.map(describeKept)) info.annotations.push({ type: 'kept', description })
  for (const description of notes) info.annotations.push({ type: 'leak check', description })
  for (const held of verdicts.flatMap(({ heldBack = [] }) => heldBack))
    info.annotations.push({ type: 'held back', description: describeHeldBack(held) })
  if (judged.size === 0 && doubts.length === 0 && !steps && !judging.has(context))
    notChecked(verdicts.find(({ notice }) => notice)?.notice ?? 'No screen finished.')
  if (judged.size > 0) judging.add(context)
  const leaks = applyBaseline(found, baseline).leaks.map((leak) => withLocalFiles(leak, folder))
  if (statusOf({ leaks, doubts }) === 'clean') return
  await info.attach('leaks', { contentType: 'application/json', body: JSON.stringify({ leaks, doubts }, undefined, 2) })
  const failure = new Error(describeFailure(leaks, doubts))
  // The stack would lead into this file, and Playwright would print it in place of the leaking line.
  failure.stack = `Error: ${failure.message}`
  throw failure
}

/** If a test has paused the clock, timers would hold their screens forever, and no animation frame would run. */
async function resumeClock(context: BrowserContext): Promise<void> {
  const faked = context.pages().map((page) => page.evaluate(() => '__pwClock' in globalThis).catch(() => false))
  if ((await Promise.all(faked)).includes(true)) await context.clock.resume()
}

/** Playwright's `test`, extended to fail a passing test if a screen that the test finished is still in memory. */
export const test: ReturnType<typeof base.extend<LeakFixtures>> = base.extend<LeakFixtures>({
  leakCheck: [true, { option: true }],

  launchOptions: [
    ({ launchOptions, browserName }, provide) =>
      provide(
        browserName === 'chromium' ? { ...launchOptions, args: withExactSamples(launchOptions.args) } : launchOptions,
      ),
    { scope: 'worker' },
  ],

  // This overrides `context` instead of being an automatic fixture, so that a test with no page starts no browser.
  context: [
    async ({ context, leakCheck, baseURL }, provide, info) => {
      if (isChromium(context))
        for (const script of [pageScript('guard'), attachScriptFor(baseURL), pageScript('pending')])
          await context.addInitScript(script)
      await provide(context)
      if (!leakCheck || info.status !== 'passed') return
      await resumeClock(context)
      await check(context, leakCheck, baseURL, info, { hasEnded: true })
    },
    { scope: 'test', timeout: CHECK_TIMEOUT },
  ],

  expectNoLeaks: async ({ context, leakCheck, baseURL }, provide, info) => {
    await provide((steps) => check(context, leakCheck, baseURL, info, { hasEnded: false, steps }))
  },
})
