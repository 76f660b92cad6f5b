import type { Page } from 'puppeteer-core'
import type { ServerRedirects } from '../../causes/server-redirects.ts'

/** Call this before the tab loads the app. */
export function watchRedirects(page: Page, redirects: ServerRedirects): void {
  page.on('response', (response) => redirects.add(response.url(), response.status(), response.headers().location))
}
