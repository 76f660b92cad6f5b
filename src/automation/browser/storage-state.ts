import type { Page } from 'puppeteer-core'
import * as v from 'valibot'
import { readJsonFile } from '../json-file.ts'

const storageStateSchema = v.pipe(
  v.object({
    cookies: v.optional(
      v.array(
        v.object({
          name: v.string(),
          value: v.string(),
          domain: v.string(),
          path: v.optional(v.string(), '/'),
          expires: v.optional(v.number()),
          httpOnly: v.optional(v.boolean()),
          secure: v.optional(v.boolean()),
          sameSite: v.optional(v.picklist(['Strict', 'Lax', 'None'])),
        }),
      ),
    ),
    origins: v.optional(
      v.array(
        v.object({
          origin: v.pipe(v.string(), v.url(), v.regex(/^https?:/)),
          localStorage: v.optional(v.array(v.object({ name: v.string(), value: v.string() })), []),
        }),
      ),
    ),
  }),
  v.check(({ cookies, origins }) => !!(cookies ?? origins), 'It has neither "cookies" nor "origins"'),
)

/** Cookies and localStorage, in the format of Playwright's `storageState`. */
export type StorageState = v.InferOutput<typeof storageStateSchema>

export function readStorageState(file: string): StorageState {
  return readJsonFile(file, storageStateSchema, { what: 'storage state', isSecret: true })
}

/** Puts the state in the page's browser context. It makes no request. */
export async function applyStorageState(page: Page, { cookies = [], origins = [] }: StorageState): Promise<void> {
  await page.browserContext().setCookie(...cookies)
  if (origins.length === 0) return
  // Only a page of an origin can write to its storage, so an empty one is made up for each.
  const blank = await page.browserContext().newPage()
  await blank.setRequestInterception(true)
  blank.on('request', (request) => void request.respond({ contentType: 'text/html', body: '' }).catch(() => {}))
  for (const { origin, localStorage: items } of origins) {
    await blank.goto(origin)
    await blank.evaluate((all) => all.forEach(({ name, value }) => localStorage.setItem(name, value)), items)
  }
  await blank.close()
}
