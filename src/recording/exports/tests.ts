import { isWhole, type Recording } from '../format.ts'
import { navigationOf } from '../whole/navigation-of.ts'
import { toPlaywrightActions } from './playwright-actions.ts'
import { literal, replayArguments, timeoutFor } from './script-text.ts'

/**
 * Exports a Playwright test. Without `url`, the test opens the project's `baseURL`, or else Vite's default address. The
 * test of a whole recording needs the file `har`, written by `toHar`, in the same folder.
 */
export function toPlaywright(
  recording: Recording,
  { title, url, har = 'recording.har' }: { title: string; url?: string | undefined; har?: string | undefined },
): string {
  if (isWhole(recording)) return toPlaywrightActions(recording, { title, url, har })
  return `import { replay, test } from 'navscope/playwright'

test(${literal(title)}, async ({ ${url === undefined ? 'page, baseURL' : 'page'} }) => {
  test.setTimeout(${timeoutFor(recording)})
  await page.goto(${url === undefined ? "baseURL ?? 'http://localhost:5173'" : literal(url)})
  await replay(page, ${replayArguments(recording)})
})
`
}

/** Where a Vitest test gets the navigator: `./routes.ts#nav`, or `./routes.ts#createShop()` for a function to call. */
export const DEFAULT_NAVIGATOR = './routes.ts#nav'

export function toVitest(
  recording: Recording,
  { title, navigator = DEFAULT_NAVIGATOR }: { title: string; navigator?: string | undefined },
): string {
  const [, module, name, call = ''] = /^(.+)#([A-Za-z_$][\w$]*)(\(\))?$/s.exec(navigator) ?? []
  if (!name)
    throw new Error(`Name the navigator as ${DEFAULT_NAVIGATOR}, or as ./routes.ts#createApp() for a function.`)
  const local = call ? 'createNavigator' : 'nav'
  return `import { replay } from 'navscope/testing'
import { test } from 'vitest'
import { ${name === local ? name : `${name} as ${local}`} } from ${literal(module)}

test(${literal(title)}, { timeout: ${timeoutFor(recording)} }, async () => {
  await replay(${local}${call}, ${replayArguments(navigationOf(recording))})
})
`
}
