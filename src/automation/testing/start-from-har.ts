import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { test, type Locator, type Page } from '@playwright/test'
import { callingReplayer, type ReplayerCall } from '../../bridge/page-symbols.ts'
import type { ResultOf } from '../../bridge/methods.ts'
import { makeAllInput } from '../../bridge/whole-replay-target.ts'
import { fromHar, harSchema } from '../../recording/exports/har.ts'
import { describeGaps, type Gap } from '../../recording/gaps.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { isAssertion, judgeAssertion } from '../../recording/whole/assertion.ts'
import type { Network } from '../../recording/whole/replay-setup.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'
import { attachScriptFor } from '../browser/page-scripts.ts'
import { readJsonFile } from '../json-file.ts'
import { plain } from '../plain-text.ts'
import { OfflineReplay } from '../network/offline-replay.ts'
import { InputMaker } from '../replay/make-input.ts'
import { guardedSessionsOf } from './playwright-session.ts'

/** A page that has started from a HAR. */
export interface RecordedStart {
  /**
   * Advances the app to `time` milliseconds into the recording. The app's timers fire early, so this takes no real
   * time.
   */
  waitUntil(time: number): Promise<void>
  /** Seeds `Math.random`, so that it returns the same numbers as during the recording of the next step. */
  seedRandom(seed: string): Promise<void>
  /**
   * Runs the step with this number as `navscope replay` does. Use it for input that Playwright has no call for, such as
   * a stroke.
   */
  perform(step: number): Promise<void>
  /** Fills a field, or chooses an option of a `<select>`. Chrome's Recorder writes both as the same kind of step. */
  change(locator: Locator, value: string): Promise<void>
  /**
   * Waits until the page has settled. Rejects if the page has had an error, or has made a request that the HAR cannot
   * answer. It also rejects if the recording or the test has a gap before the bug, because the bug may then only have
   * been missed.
   */
  expectNoErrors(options?: { ignoreErrors?: readonly string[] }): Promise<void>
}

const PATIENCE = 5_000
/** The most tries for a click that missed, and for a call during which the page reloaded. */
const MAX_TRIES = 5

async function callReplayer<Result>(page: Page, call: ReplayerCall): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      const result = await page.evaluate<Result | undefined>(callingReplayer(call))
      if (result !== undefined) return result
    } catch (error) {
      if (tries === MAX_TRIES || page.isClosed()) throw error
      await page.waitForLoadState('domcontentloaded')
      continue
    }
    throw new Error('The page was not loaded after startFromHar(), so nothing was checked.')
  }
}

async function change(locator: Locator, value: string): Promise<void> {
  const sort = await locator.evaluate((element) => (element as HTMLInputElement).type)
  if (sort?.startsWith('select')) await locator.selectOption(value)
  // Checkboxes and radio buttons are skipped, because the click that checked them is a separate step.
  else if (sort !== 'checkbox' && sort !== 'radio') await locator.fill(value)
}

/**
 * Gives a page the storage, the date and the responses of a HAR that `navscope export` wrote, so that the page needs no
 * backend. Unlike `routeFromHAR`, it matches a request whose timestamps and random ids have changed. The path is
 * relative to the test's file. Call it before `page.goto`.
 */
export async function startFromHar(
  page: Page,
  file: string,
  { network = 'recorded' }: { network?: Network } = {},
): Promise<RecordedStart> {
  const beside = resolve(dirname(test.info().file), file)
  const {
    replaySetup: recorded,
    steps,
    gaps,
    awaited,
  } = fromHar(
    readJsonFile(existsSync(beside) || !existsSync(file) ? beside : file, harSchema, { what: 'HAR', limit: 256 }),
  )
  const replaySetup = network === 'live' ? { ...recorded, answers: undefined, seed: undefined } : recorded
  const isChromium = page.context().browser()?.browserType().name() === 'chromium'
  await page.addInitScript(attachScriptFor(undefined, { replaySetup }))
  const offline = new OfflineReplay()
  if (replaySetup.answers && isChromium) await offline.start(await guardedSessionsOf(page), replaySetup.answers)
  const session = isChromium && ((await page.context().newCDPSession(page)) as unknown as DevToolsSession)
  const maker =
    session && new InputMaker({ session, keyboard: page.keyboard, resize: (size) => page.setViewportSize(size) })
  return {
    change,
    waitUntil: (time) => callReplayer(page, { method: 'waitUntil', time }).then(() => {}),
    seedRandom: (seed) => callReplayer(page, { method: 'seedRandom', seed }).then(() => {}),
    async perform(serial) {
      const step = steps[serial]
      if (!step) throw new Error(`${file} has no step ${serial}. Export the test again.`)
      const args = { step, upcoming: [], serial, patience: PATIENCE, imitates: !maker }
      const aim = () => callReplayer<ResultOf<'aimStep'>>(page, { method: 'aim', args })
      for (let tries = 0; tries < MAX_TRIES; tries++) {
        const first = await aim()
        const outcome = first.shown && isAssertion(step) && judgeAssertion(step, first.shown)
        if (outcome && outcome.status !== 'fixed') throw new Error(plain(`Step ${serial} ${outcome.words}`))
        const reason = await makeAllInput(first, aim, maker ? maker.make : undefined)
        if (reason !== undefined) throw new Error(plain(`Step ${serial} diverged. ${reason}`))
        if (!(await callReplayer(page, { method: 'waitUntil', time: undefined }))) return
      }
      throw new Error(`Step ${serial} diverged. Its target moved away each time that it was about to be clicked.`)
    },
    async expectNoErrors({ ignoreErrors = [] } = {}) {
      const counts = (fault: string) => !ignoreErrors.some((text) => fault.includes(text))
      const ended = await callReplayer<StepResult>(page, { method: 'end', awaited })
      const faults = [
        ...[...(ended.unanswered ?? []), ...offline.unanswered].map(
          (request) => `${file} has no answer to ${request}.`,
        ),
        ...ended.errors.map((error) => `Page error: ${error}`),
      ].filter(counts)
      if (faults.length > 0) throw new Error(faults.map(plain).join('\n'))
      const unrepeated = [...(ended.gaps ?? []), ...offline.gaps]
        .filter(counts)
        .map((text) => `This was not repeated: ${text}`)
      const unrecorded: Gap[] = gaps.filter(({ text }) => counts(text))
      const [doubt] = [...(unrecorded.length > 0 ? [describeGaps(unrecorded)] : []), ...unrepeated]
      if (doubt)
        throw new Error(plain(`Could not judge. ${doubt} If that cannot matter, put its words in ignoreErrors.`))
    },
  }
}
