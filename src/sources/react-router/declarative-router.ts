import { safely } from '../../agent/page/safely.ts'
import { providedBy } from '../shared/fibers.ts'
import { patch } from '../../core/patch.ts'
import { beforeHashChange, beforePopState } from '../../agent/page/traversals.ts'
import { watchPage } from '../shared/watch-page.ts'
import { Entries, withBase, withoutBase } from '../url-routers/entries.ts'
import type { Navigations } from '../url-routers/navigations.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import {
  browserIndexFor,
  indexInBrowser,
  isShowing,
  placeOf,
  urlOf,
  type RouterLocation,
  type To,
} from './locations.ts'
import { DECLARED_BY_RENDERING, renderedMatches, renderedRoutes, showsFallback, viewsUnder } from './routes.ts'

/** The history that `<BrowserRouter>`, `<HashRouter>` and `<MemoryRouter>` make, and that their links call. */
export interface RouterHistory {
  readonly location: RouterLocation
  /** Only an in-memory history has an index. */
  readonly index?: number
  push(this: void, to: To, state?: unknown): void
  replace(this: void, to: To, state?: unknown): void
  go(this: void, delta: number): void
}

/** React Router in declarative mode, where there is only a history, and routes are matched as they are rendered. */
export function declarativeRouter(history: RouterHistory, basename: string): UrlRouter {
  const views = viewsUnder((fiber) => providedBy(fiber)?.navigator === history)
  const here = () => placeOf(history.location, basename)
  const indexNow = () => history.index ?? indexInBrowser(history.location)
  const entries = new Entries(indexNow() ?? 0, here())

  function attach(navigations: Navigations): (() => void)[] {
    function arrive(index: number | undefined, move?: number): void {
      navigations.begin(here().url, move)
      if (index === undefined) entries.push(here())
      else entries.put(index, here())
      navigations.land()
    }

    function onMove(): void {
      if (entries.indexOf(here()) === entries.index) return
      // An entry without an index was created by editing the URL's hash.
      const index = indexNow()
      arrive(index, (index ?? entries.index) - entries.index)
    }

    const wrapLink = (method: 'push' | 'replace') =>
      patch(history, method, (call, ...args) => {
        const [to, payload] = args
        const replace = method === 'replace'
        navigations.ask({ url: withoutBase(urlOf(to), basename), replace, payload }, () => {
          Reflect.apply(call, undefined, args)
          safely(() => arrive(replace ? entries.index : undefined))
        })
      })

    const onPopState = () => safely(onMove)
    // This listener is for a browser that reports a history move only through `popstate`.
    addEventListener('popstate', onPopState)
    return [
      wrapLink('push'),
      wrapLink('replace'),
      patch(history, 'go', (call, delta) => {
        navigations.ask(delta, () => {
          call(delta)
          if (history.index !== undefined) safely(onMove)
        })
      }),
      beforePopState(onPopState),
      beforeHashChange(onPopState),
      () => removeEventListener('popstate', onPopState),
      watchPage(() => navigations.refresh()),
    ]
  }

  return {
    name: 'React Router',
    views,
    entries,
    isKnownOnlyByViews: true,
    nestsUnderSplats: true,
    base: basename,
    incomplete: () => DECLARED_BY_RENDERING,
    declared: () => renderedRoutes(views),
    matched: () => renderedMatches(views),
    isShown: () => isShowing(views, entries.at(0)!),
    showsFallback: () => showsFallback(views),
    browserIndex: browserIndexFor(history.location),
    payload: () => history.location.state,
    open: ({ url, replace, payload }) => history[replace ? 'replace' : 'push'](withBase(url, basename), payload),
    go: (delta) => history.go(delta),
    attach,
  }
}
