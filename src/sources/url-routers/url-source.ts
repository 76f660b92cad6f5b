import type { Source, SourceCommand } from '../../agent/source.ts'
import type { Survey } from '../../bridge/wire.ts'
import { decode, encode } from '../../core/values/codec.ts'
import { rejectedOutcome } from '../../core/commands/rejected-outcome.ts'
import { reject } from '../../core/commands/rejection.ts'
import { didYouMean } from '../../core/values/suggest.ts'
import { isPlainObject, isReplayable } from '../../core/values/values.ts'
import { toolIssuer } from '../causes/trails.ts'
import { Catalog, type KnownRoute, type Samples } from '../shared/catalog.ts'
import {
  checkCount,
  checkParams,
  checkRoute,
  checkType,
  checkUrl,
  faultBy,
  type Unchecked,
} from '../shared/check-command.ts'
import { ROOT } from '../shared/node-tree.ts'
import { fillPattern, keysIn, pathIn, requiredKeysIn } from '../shared/patterns.ts'
import { appUrlOf, pageLinks } from '../shared/page-links.ts'
import { SeenLinks } from '../shared/seen-links.ts'
import { browserNavigation } from '../../agent/page/traversals.ts'
import { Navigations, type Link } from './navigations.ts'
import type { UrlRouter } from './url-router.ts'

const COMMANDS = ['openLink', 'back', 'forward', 'navigate', 'restore']

/** The path segment that is used to visit a catch-all route. */
const UNMATCHED = 'navscope-unmatched'

/** Builds the URL of a route. Params that are not in the route's pattern go in the query string. */
function urlOf(catalog: Catalog, name: string, params: Record<string, unknown> = {}): string {
  const pattern = catalog.patternFor(name)
  if (pattern === undefined) reject('unknown-route', `no URL leads to "${name}".${didYouMean(name, catalog.names)}`)
  const unfit = Object.keys(params).find((key) => !['string', 'number', 'boolean'].includes(typeof params[key]))
  if (unfit !== undefined) reject('bad-params', `the param "${unfit}" must be text or a number, to stand in a URL.`)
  const missing = requiredKeysIn(pattern).find((key) => params[key] === undefined || params[key] === '')
  if (missing !== undefined) reject('bad-params', `it needs the param "${missing}".`)
  const inPath = [...keysIn(pattern), '*']
  const rest = Object.entries(params).flatMap(([key, value]) => (inPath.includes(key) ? [] : [[key, String(value)]]))
  const isFallback = pattern === '/*'
  const path = fillPattern(pattern, { '*': isFallback ? UNMATCHED : '', ...params })
  return rest.length > 0 ? `${path}?${new URLSearchParams(rest)}` : path
}

/** A router that maps URLs to routes, as a source for the agent. */
export function urlSource(router: UrlRouter, samples: Samples | undefined): Source {
  const { name, entries } = router
  const catalog = new Catalog(samples)
  const learnRoutes = () => router.declared().forEach((route) => catalog.learn(route))
  learnRoutes()
  const navigations = new Navigations(router, catalog)
  const { reporter } = navigations
  const firstUrl = navigations.url

  /** Validates a command and returns its target. A move also has its URL, in case the history lacks that entry. */
  function check(command: Unchecked): Link | { delta: number; url: string | undefined } {
    checkType(command, { name, commands: COMMANDS })
    const { type, url, tree } = command
    if (type === 'openLink') return { url: checkUrl(url), replace: command.replace === true, payload: command.payload }
    if (type === 'navigate') {
      if (!catalog.get(command.route as string)) learnRoutes()
      return { url: checkUrl(urlOf(catalog, checkRoute(command.route), checkParams(command.params))) }
    }
    if (type === 'restore') {
      if (!isPlainObject(tree) || !('url' in tree)) reject('bad-command', `its tree was not saved from ${name}.`)
      return { url: checkUrl(tree.url), replace: true, payload: decode(tree.payload) }
    }
    const delta = (type === 'back' ? -1 : 1) * checkCount(command.count)
    return { delta, url: url === undefined ? undefined : checkUrl(url) }
  }

  /**
   * Whether the browser is at another entry than the router. A blocker lets the browser move before it decides, and
   * then moves the browser back.
   */
  const isAstray = () => (router.browserIndex() ?? entries.index) !== entries.index

  /** Whether a move by `delta` is safe. If the router's index were wrong, a move could leave the app. */
  function canGo(delta: number): boolean {
    const browser = router.browserIndex() === undefined ? undefined : browserNavigation()
    const staysInPage = !browser || !!browser.entries()[browser.currentEntry!.index + delta]?.sameDocument
    return !!entries.at(delta) && !isAstray() && staysInPage
  }

  function targetOf(command: Unchecked): Link | number {
    const target = check(command)
    if (!('delta' in target)) return target
    const there = entries.at(target.delta)?.url
    if (canGo(target.delta) && there === (target.url ?? there)) return target.delta
    return target.url
      ? { url: target.url, replace: true }
      : reject('impossible', "the app's history has no such entry.")
  }

  const seenLinks = new SeenLinks(catalog)

  function urlsOf(route: string): string[] {
    if (catalog.patternFor(route) === undefined) return []
    // Skip a sample that cannot be put in a URL. The route is then opened with `navigate`, which reports the problem.
    const fitting = catalog
      .samplesFor(route)
      .filter((params) => !faultBy(check, { type: 'navigate', route, params } as SourceCommand))
    return fitting.map((params) => urlOf(catalog, route, params))
  }

  /**
   * Whether a splat route may have undiscovered child routes. This is assumed until the route has shown a URL with a
   * non-empty splat and has no known children.
   */
  function hidesRoutes({ name: splat }: KnownRoute): boolean {
    const hasTakenRest = !!catalog.routeAt(pathIn(navigations.shown.get(splat) ?? ''))?.rest
    return !!router.nestsUnderSplats && !(hasTakenRest && catalog.isEmptyInside(splat))
  }

  function survey(): Survey {
    navigations.refresh()
    learnRoutes()
    const links = [...pageLinks(router.base), { url: navigations.url, risk: undefined }]
    seenLinks.see(links.filter(({ url }) => !url.includes(UNMATCHED)))
    const incomplete = router.incomplete()
    const { isWaiting, isBlank, obstacle } = reporter.surveyFront()
    const mayFindMore = incomplete !== undefined || !!router.nestsUnderSplats
    return {
      destinations: seenLinks.destinations({ mayFindMore, urlsOf, hidesRoutes }),
      incomplete,
      isWaiting: isWaiting || navigations.isUnderWay || catalog.isEmptyInside(ROOT),
      obstacle: navigations.failure ?? (navigations.isUnderWay ? 'It did not finish loading.' : obstacle),
      isBlank,
      shape: router.shape?.(),
    }
  }

  const parts = reporter.sourceParts(() => router.attach(navigations))
  return {
    ...parts,
    async flushViews() {
      if (router.dropHidden) {
        reporter.look()
        await router.dropHidden()
        navigations.refresh()
      }
      await parts.flushViews()
    },
    name,
    commands: COMMANDS,
    history: {
      url: () => entries.at(0)!.url,
      entries: () => entries.list(),
      go(delta) {
        if (!canGo(delta)) return false
        navigations.traverse(delta)
        return true
      },
      get isBusy() {
        return navigations.isUnderWay
      },
    },
    routes: () => {
      learnRoutes()
      return catalog.describe()
    },
    survey,
    isGuessing: router.isGuessing,
    isOnlyObserved: router.isOnlyObserved,
    notice: () => router.notice?.(),
    url: () => navigations.url,
    paramsIn: (url) => catalog.paramsIn(url),
    dispatch(command, cause) {
      const issued = { command, cause, trail: reporter.trails.open(cause.by, '', toolIssuer(cause.by)) }
      return reporter.run(issued, () => {
        try {
          navigations.issue(issued, targetOf(command))
        } catch (thrown) {
          reporter.end(issued, rejectedOutcome(command, thrown))
        }
      })
    },
    faultIn: (command) => faultBy(check, command),
    save() {
      const payload = router.payload()
      return { url: navigations.url, ...(payload != null && isReplayable(payload) && { payload: encode(payload) }) }
    },
    commandToReset: (tree) => ({ type: 'restore', tree: tree ?? { url: firstUrl }, force: true }) as SourceCommand,
    pageLoad() {
      const trail = reporter.trails.ofLoad(
        navigations.url,
        (address) => appUrlOf(address, router.base),
        router.isGuessing,
      )
      if (!trail) return undefined
      for (const hop of trail.hops) hop.route = catalog.routeAt(pathIn(hop.url))?.route.name
      const last = trail.hops.at(-1)!
      const isUndeclared = !last.route && router.incomplete() === undefined
      // The page may still show the route for all other URLs, which has just redirected.
      const isUnmatched = () => navigations.showsFallback() || (isUndeclared && router.showsNotFound?.())
      last.isUnmatched ||= (router.isShown() && isUnmatched()) || undefined
      // No router could have opened an address that is not one of the app's routes.
      if (isUndeclared) trail.bypassesRouter = undefined
      return router.explainLoad?.(trail) ?? trail
    },
    loading: () => navigations.loading(),
    isBusy: () => navigations.isAsking,
    isLoading: () =>
      !navigations.isAsking &&
      (navigations.isUnderWay || reporter.isWaitingToShow || (navigations.hasJustBlocked && isAstray())),
    kept: () => router.kept?.() ?? [],
  }
}
