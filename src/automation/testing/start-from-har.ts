import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { test, type Page } from '@playwright/test'
import { END_STAGE } from '../../bridge/page-symbols.ts'
import { fromHar, harSchema } from '../../recording/exports/har.ts'
import type { StepResult } from '../../recording/replay.ts'
import type { Network } from '../../recording/whole/staging.ts'
import { attachScriptFor } from '../browser/page-scripts.ts'
import { readJsonFile } from '../json-file.ts'
import { plain } from '../plain-text.ts'
import { OfflineReplay } from '../network/offline-replay.ts'
import { guardedSessionsOf } from './playwright-session.ts'

/** A page that has started from a HAR. */
export interface RecordedStart {
  /** Waits until the page is at rest. Rejects if it has had an error, or has asked for what the HAR has no answer to. */
  expectNoErrors(options?: { ignoreErrors?: readonly string[] }): Promise<void>
}

/**
 * Gives a page the storage, the date and the answers of a HAR that `navscope export` wrote, so that it needs no backend. Unlike
 * `routeFromHAR`, it matches a request whose timestamps and random ids are new. The path counts from the test's file. Call it
 * before `page.goto`.
 */
export async function startFromHar(
  page: Page,
  file: string,
  { network = 'recorded' }: { network?: Network } = {},
): Promise<RecordedStart> {
  const beside = resolve(dirname(test.info().file), file)
  const recorded = fromHar(
    readJsonFile(existsSync(beside) || !existsSync(file) ? beside : file, harSchema, { what: 'HAR', limit: 256 }),
  )
  const staging = network === 'live' ? { ...recorded, answers: undefined } : recorded
  await page.addInitScript(attachScriptFor(undefined, { staging }))
  const offline = new OfflineReplay()
  if (staging.answers && page.context().browser()?.browserType().name() === 'chromium')
    await offline.start(await guardedSessionsOf(page), staging.answers)
  return {
    async expectNoErrors({ ignoreErrors = [] } = {}) {
      const ended = await page.evaluate<StepResult | undefined>(END_STAGE)
      if (!ended) throw new Error('The page was not loaded after startFromHar(), so nothing was checked.')
      const faults = [
        ...[...(ended.unanswered ?? []), ...offline.unanswered].map(
          (request) => `${file} has no answer to ${request}.`,
        ),
        ...ended.errors.map((error) => `Page error: ${error}`),
      ].filter((fault) => !ignoreErrors.some((text) => fault.includes(text)))
      if (faults.length > 0) throw new Error(faults.map(plain).join('\n'))
    },
  }
}
