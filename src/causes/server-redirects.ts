/**
 * A redirect as seen on the network. A page cannot see a redirect's status, or the first URL of the redirect that led
 * to its load.
 */
export interface ServerRedirect {
  from: string
  to: string
  status: number
}

const MAX_REDIRECTS = 1_000

/** The latest redirects that servers have answered with. */
export class ServerRedirects {
  readonly all: ServerRedirect[] = []

  /** Adds a response if it is a redirect. `location` is its header of that name. */
  add(from: string, status: number, location: string | undefined): void {
    if (!location || status < 300 || status >= 400 || !URL.canParse(location, from)) return
    if (this.all.push({ from, to: new URL(location, from).href, status }) > MAX_REDIRECTS) this.all.shift()
  }
}
