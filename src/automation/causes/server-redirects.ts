import type { Page } from 'puppeteer-core'
import type { ServerRedirect } from '../../causes/tracer.ts'

const MAX_REDIRECTS = 1_000

/** The latest redirects that servers have answered with, in all the watched tabs. */
export class ServerRedirects {
  readonly all: ServerRedirect[] = []

  /** Call this before the tab loads the app. */
  watch(page: Page): void {
    page.on('response', (response) => {
      const [from, status, { location }] = [response.url(), response.status(), response.headers()]
      if (!location || status < 300 || status >= 400 || !URL.canParse(location, from)) return
      if (this.all.push({ from, to: new URL(location, from).href, status }) > MAX_REDIRECTS) this.all.shift()
    })
  }
}
