import { now, pause } from '../../bridge/clock.ts'
import { safely } from '../../agent/page/safely.ts'
import type { SourceCommand } from '../../agent/source.ts'
import type { Loading, Trail, WireIssuer } from '../../bridge/trail.ts'
import type { Cause, FinalOutcome } from '../../core/commands/events.ts'
import { rejectedOutcome } from '../../core/commands/rejected-outcome.ts'
import { barePath, issuerNow } from '../causes/issuer-now.ts'
import { LOOP_STOPPED } from '../causes/loop-guard.ts'
import { directionOf, Trails } from '../causes/trails.ts'
import type { Catalog } from '../shared/catalog.ts'
import { ROOT, type Outline } from '../shared/node-tree.ts'
import { pathIn } from '../shared/patterns.ts'
import { Reporter, type Issued } from '../shared/reporter.ts'
import type { Views } from '../shared/views.ts'
import type { Entries } from './entries.ts'
import { outlineOf, type Match } from './matches.ts'

/** Where to go. `payload` is the state that the app puts in the history entry. */
export interface Link {
  url: string
  replace?: boolean | undefined
  payload?: unknown
}

/** What `Navigations` needs of a router. All URLs in this interface are the app's URLs, without the base path. */
export interface NavigatingRouter {
  readonly views: Views
  readonly entries: Entries
  /** Whether routes are matched only during rendering. If so, a navigation that is never shown has no routes. */
  readonly isKnownOnlyByViews?: boolean
  /** Whether the app's navigations are seen only once the address has changed. */
  readonly isOnlyObserved?: true | undefined
  /** Returns lists of matches, each outermost first. There are several lists if the app renders routes side by side. */
  matched(): Match[][]
  /** Whether the page shows the router's current location. Also true if nothing is rendered at all. */
  isShown(): boolean
  /** Whether the front route is only the fallback for URLs that match no other route. */
  readonly showsFallback?: () => boolean
  /** The loaders and guards that the navigation under way is waiting for. */
  waitsFor?(): WireIssuer[]
  open(link: Link): void
  go(delta: number): void
}

/** What a route's loader or action threw. A thrown `Response` or "not found" is intentional, and so has no `error`. */
export interface LoadFailure {
  text: string
  error?: { thrown: unknown; during: string } | undefined
  /** The loader or the guard that threw. */
  issuer?: WireIssuer | undefined
  /** Whether no route has the URL. */
  isUnmatched?: boolean
}

/** What the router reports when a navigation lands. */
export interface Landing {
  failures?: LoadFailure[]
  /** The HTTP method of a form that was submitted during the navigation, unless the method is GET. */
  submitted?: string | undefined
}

interface Navigation extends Issued {
  /** For a move in the history, the number of entries moved, whoever requested the move. */
  move?: number | undefined
  began?: number
  /** The value of `entries.pushes` when the navigation began. */
  pushes?: number
  landed?: Landing & { at: number; url: string }
}

/** A navigation that takes more milliseconds than this is described as slow in its outcome. */
const SLOW = 500
/** A navigation that takes more milliseconds than this is shown to clients while it is still loading. */
const NOTICEABLE = 150
/** As many redirects as a browser follows. */
const MAX_HOPS = 20
/** How many milliseconds to wait for a history move. The browser silently ignores a move to an entry it has dropped. */
const MOVE_PATIENCE = 4_000

const SUPERSEDED: FinalOutcome = {
  status: 'rejected',
  code: 'stale',
  reason: 'Superseded: another navigation began before this one had arrived.',
}

const LOOPING: FinalOutcome = { status: 'rejected', code: 'limit', reason: `It was redirected ${MAX_HOPS} times.` }

function commandFor(target: Link | number, url: string | undefined): SourceCommand {
  if (typeof target !== 'number') {
    const { replace, payload } = target
    return { type: 'openLink', url, ...(replace && { replace }), ...(payload != null && { payload }) } as SourceCommand
  }
  const count = Math.abs(target)
  return { type: target < 0 ? 'back' : 'forward', ...(count > 1 && { count }), ...(url && { url }) } as SourceCommand
}

function reasonFor({ began, trail, landed }: Navigation): string | undefined {
  const { at, url, submitted, failures = [] } = landed!
  const remarks = [
    submitted && `A form was sent with ${submitted}. A replay opens the URL and sends nothing.`,
    trail.hops.length > 1 && `Redirected to ${url}.`,
    ...failures.map(({ text }) => text),
    at - began! >= SLOW && `Slow: it took ${((at - began!) / 1000).toFixed(1)} s to load.`,
  ]
  return remarks.filter(Boolean).join(' ') || undefined
}

/**
 * Turns each navigation into one command. A navigation is first *asked* for. It *begins* when the router starts on it,
 * *lands* when its loaders are done, and ends once the page shows it. The browser's own moves begin without being asked
 * for.
 */
export class Navigations {
  readonly reporter: Reporter
  /** The URL that the current nodes correspond to. */
  url: string
  /** Why the last completed navigation failed to load, or undefined if it did not fail. */
  failure: string | undefined
  /** The routes that have been in front, by name, each with the last URL that showed it. */
  readonly shown = new Map<string, string>()
  /** Whether one of the app's navigation blockers has been asked and has not answered yet. */
  isAsking = false
  #asked: Navigation | undefined
  #pending: Navigation | undefined
  #lastBlocked: Navigation | undefined
  #isOwnCall = false
  readonly #router: NavigatingRouter
  readonly #catalog: Catalog

  constructor(router: NavigatingRouter, catalog: Catalog) {
    this.#router = router
    this.#catalog = catalog
    this.url = router.entries.at(0)!.url
    this.reporter = new Reporter(router.views, this.#outline(), new Trails({ watchesRemounts: true }))
  }

  get isUnderWay(): boolean {
    return !!this.#asked || !!this.#pending
  }

  /** Whether a navigation is waiting for its loaders. */
  get isLoading(): boolean {
    return !!this.#pending && !this.#pending.landed
  }

  /** Whether nothing has landed since a navigation was blocked. */
  get hasJustBlocked(): boolean {
    return !!this.#lastBlocked
  }

  /** The navigation that has been asked for and has not begun. */
  get asked(): Readonly<Pick<Navigation, 'move' | 'cause' | 'trail'>> | undefined {
    return this.#asked
  }

  /** Whether the router is being called for a client, and not by the app. */
  get isOwnCall(): boolean {
    return this.#isOwnCall
  }

  loading(): Loading | undefined {
    const { trail } = this.#asked ?? this.#pending ?? {}
    const hasTakenLong = trail && this.reporter.trails.page.stamp().startedAt - trail.startedAt >= NOTICEABLE
    return hasTakenLong ? { trail, waitsFor: this.#router.waitsFor?.() ?? [] } : undefined
  }

  /**
   * Handles the app's call to the router. `call` performs the real call, at once unless a replay delays it. `issuer`
   * defaults to the calling code.
   */
  ask<Result>(target: Link | number, call: () => Result, issuer?: WireIssuer): Result | undefined {
    const navigation = this.#isOwnCall ? undefined : safely(() => this.#describe(target, undefined, issuer))
    if (!navigation) return call()
    if (navigation.cause.by === 'app' && this.reporter.trails.page.loops.wouldHang(navigation.trail.hops[0]!.url)) {
      this.reporter.end(navigation, { ...LOOPING, reason: LOOP_STOPPED } as FinalOutcome)
      return undefined
    }
    const release = (run: boolean) => run && this.#start(navigation, call)
    const isHeld = navigation.cause.by === 'app' && this.reporter.steering.holds(navigation.command, release)
    return isHeld ? undefined : this.#start(navigation, call)
  }

  /**
   * Records that a navigation was asked for, on a router whose calls cannot be delayed. The new navigation overtakes
   * any navigation that has not begun.
   */
  credit(target: Link | number, cause: Cause, issuer: WireIssuer): void {
    const navigation = this.#describe(target, cause, issuer)
    if (navigation) this.#start(navigation, () => {})
  }

  /** Navigates for a client. */
  issue(issued: Issued, target: Link | number): void {
    const isMove = typeof target === 'number'
    issued.trail.hops[0]!.url = isMove ? this.#router.entries.at(target)!.url : target.url
    issued.trail.move = isMove ? directionOf(target) : undefined
    this.#isOwnCall = true
    try {
      this.#start({ ...issued, move: isMove ? target : undefined }, () =>
        isMove ? this.#router.go(target) : this.#router.open(target),
      )
    } catch {
      // The command has ended as rejected.
    } finally {
      this.#isOwnCall = false
    }
  }

  /** Moves by `delta` entries, and reports the move as the browser's Back or Forward. */
  traverse(delta: number): void {
    this.issue(this.#unasked(this.#router.entries.at(delta)!.url, delta), delta)
  }

  /** Ends the navigation `asked` as rejected, with `thrown` as the reason. Does nothing if it has begun or ended. */
  refuse(asked: Navigations['asked'], thrown: unknown, stoppedBy?: Trail['stoppedBy']): void {
    const navigation = this.#asked
    if (!navigation || navigation !== asked) return
    this.#asked = undefined
    navigation.trail.stoppedBy = stoppedBy
    this.reporter.end(navigation, rejectedOutcome(navigation.command, thrown))
  }

  /**
   * Ends a navigation that the app asked for and that led to the current URL. The navigation is reported only if it was
   * redirected there.
   */
  endInPlace(asked: Navigations['asked']): void {
    const navigation = this.#asked
    if (!navigation || navigation !== asked || navigation.onEnd) return
    this.#asked = undefined
    navigation.trail.pushes = false
    if (navigation.trail.hops.length === 1) this.reporter.trails.close(navigation.trail)
    else this.#end(navigation, { status: 'applied', reason: `Redirected to ${this.url}.` })
  }

  /**
   * Records that the router has started navigating to `url`. `move` is the number of entries that the history moved, or
   * 0 for a page load or an edited URL. `issuer` is used if nobody was seen to ask for the navigation.
   */
  begin(url: string, move?: number, issuer?: WireIssuer): void {
    this.settle(true)
    this.reporter.lookAgain()
    const superseded = this.#pending
    const navigation = { pushes: this.#router.entries.pushes, ...this.#take(url, move, issuer), began: now() }
    this.#pending = navigation
    this.tellIfSlow()
    if (superseded) this.#overtake(superseded, navigation)
  }

  /** Records that `issuer` redirected the navigation to `url`. */
  redirect(url: string, issuer: WireIssuer, navigation: Navigations['asked'] = this.#pending): void {
    const hops = navigation?.trail.hops ?? []
    if (hops.length < MAX_HOPS || navigation !== this.#pending) {
      if (hops.length < MAX_HOPS) hops.push({ url, issuer })
      return
    }
    // The redirect loop may never end, so report its hops so far now.
    const looping = this.#pending!
    this.#pending = { ...this.#unasked(url, undefined, issuer), pushes: looping.pushes, began: now() }
    this.#end(looping, LOOPING)
  }

  /** Whether to bypass a blocker that is about to stop the navigation that was asked for. */
  mayLeave(move?: number): boolean {
    return !!this.#asked && this.#asked.move === move && this.reporter.mayLeave(this.#asked)
  }

  /** A blocker was asked, and has let the navigation go on. */
  allow(url: string, move?: number): void {
    this.#asked = this.#take(url, move)
    this.reporter.answer(this.#asked, true)
  }

  block(url: string, move: number | undefined, blocker: WireIssuer | undefined): void {
    this.settle(true)
    this.#lastBlocked = this.#take(url, move)
    this.reporter.block(this.#lastBlocked, blocker)
  }

  /** Records that the app has now allowed the navigation that it last blocked. This counts as a new command. */
  resume(): void {
    const blocked = this.#lastBlocked
    if (!blocked) return
    const cause = blocked.cause.by === 'history' ? blocked.cause : this.reporter.causeNow()
    const { url, issuer } = blocked.trail.hops[0]!
    const trail = { ...this.reporter.trails.open(cause.by, url, issuer), move: blocked.trail.move }
    this.#asked = { ...blocked, cause, trail, onEnd: undefined }
    this.reporter.answer(this.#asked, true)
  }

  /** Records that the router has reached the current entry, which the page is about to show. */
  land(landing: Landing = {}): void {
    if (!this.isLoading) return
    this.#lastBlocked = undefined
    this.reporter.lookAgain()
    this.#pending!.landed = { ...landing, at: now(), url: this.#router.entries.at(0)!.url }
    void this.reporter.poll(() => this.settle(), !this.reporter.steering.isReplaying())
  }

  /**
   * Ends the navigation that has landed, once the page shows it. Returns false while it is still waiting for the page.
   * `isOvertaken` means that another navigation is beginning, so there is no time to wait.
   */
  settle(isOvertaken = false): boolean {
    const navigation = this.#pending
    if (!navigation?.landed) return true
    const { at, url, submitted, failures = [] } = navigation.landed
    const isShown = this.#router.isShown()
    if (!isShown && (!isOvertaken || this.#router.isKnownOnlyByViews)) return false
    const chains = this.#router.matched()
    // Wait for a suspended splat route: the code that is being fetched may declare nested routes.
    const splats = chains.flatMap((chain) => (chain.at(-1)?.pattern?.endsWith('*') ? chain.at(-1)!.key : []))
    if (!isOvertaken && this.reporter.isSuspendedSince(at, splats)) return false
    this.#pending = undefined
    this.url = url
    this.failure = failures[0]?.text
    // A replay sends no form, and only the form's action leads from the form's URL to here. So record the final URL.
    if (submitted && navigation.command.type === 'openLink')
      navigation.command = { ...navigation.command, url } as SourceCommand
    const { trail } = navigation
    const failed = failures.find(({ issuer }) => issuer)?.issuer
    const outline = this.#outline(chains)
    trail.pushes = this.#router.entries.pushes > navigation.pushes!
    trail.stoppedBy = failed && { how: 'failed', issuer: failed }
    trail.hops.at(-1)!.isUnmatched =
      failures.some(({ isUnmatched }) => isUnmatched) || (isShown && this.showsFallback()) || undefined
    this.#end(navigation, { status: 'applied', reason: reasonFor(navigation) }, outline)
    for (const { error } of failures)
      if (error) this.reporter.emit({ type: 'error', error: error.thrown, during: error.during })
    return true
  }

  /** Updates the nodes. Call this when the routes on the page may have changed, with or without a navigation. */
  refresh(): void {
    if (this.#pending) this.settle()
    else if (this.#router.isShown()) this.reporter.show(this.#outline())
  }

  /**
   * Whether the page shows the fallback for unmatched URLs. If an app has only a catch-all route, the app picks its
   * screens itself, so that route is not a fallback.
   */
  showsFallback(): boolean {
    const hasOthers = () => this.#catalog.names.some((name) => /^[^*]+$/.test(this.#catalog.get(name)!.pattern ?? ''))
    const { views, showsFallback } = this.#router
    const chains = () => this.#router.matched()
    // A declarative router renders nothing for an unmatched URL, and reports the problem only in the console.
    const isOnLayout = () => chains().at(-1)?.at(-1)?.kind !== 'screen' && !views.isSuspended([])
    const isUnknown = () => this.#router.isKnownOnlyByViews && !this.#catalog.routeAt(pathIn(this.url)) && isOnLayout()
    return !!(showsFallback?.() || isUnknown()) && hasOthers()
  }

  #end(navigation: Navigation, outcome: FinalOutcome, outline?: Outline): void {
    for (const hop of navigation.trail.hops) hop.route ??= this.#catalog.routeAt(pathIn(hop.url))?.route.name
    this.reporter.end(navigation, outcome, outline)
  }

  #overtake(overtaken: Navigation, { trail }: Navigation): void {
    const { url, issuer } = trail.hops[0]!
    overtaken.trail.stoppedBy = { how: 'overtaken', issuer, url }
    overtaken.trail.pushes = this.#router.entries.pushes > (overtaken.pushes ?? Infinity)
    this.#end(overtaken, SUPERSEDED)
  }

  /** Tells the clients about the current navigation if it has not ended after `NOTICEABLE` milliseconds. */
  tellIfSlow(): void {
    void pause(NOTICEABLE + 1).then(() => this.isUnderWay && this.reporter.emit({ type: 'loading' }))
  }

  #outline(chains: Match[][] = this.#router.matched()): Outline {
    for (const chain of chains)
      for (const [depth, match] of chain.entries())
        this.#catalog.learn({ ...match, parent: chain[depth - 1]?.name ?? ROOT })
    const front = chains.at(-1)?.at(-1)
    if (front) this.shown.set(front.name, this.url)
    return outlineOf(chains, this.url)
  }

  /**
   * Describes a requested navigation. Returns undefined for a move to an entry that was never observed, because that
   * entry may be outside the app or may not exist.
   */
  #describe(target: Link | number, given?: Cause, issuer?: WireIssuer): Navigation | undefined {
    const move = typeof target === 'number' ? target : undefined
    const url = typeof target === 'number' ? this.#router.entries.at(target)?.url : target.url
    if (url === undefined || move === 0) return undefined
    const cause = given ?? this.reporter.causeNow()
    const asker = issuer ?? issuerNow(url, cause.by === 'user')
    // Close the previous navigation's trail first, because opening the new trail records what is mounted.
    this.settle(true)
    const trail = this.reporter.trails.open(cause.by, url, asker)
    trail.move = directionOf(move)
    return { command: commandFor(target, url), cause, move, trail }
  }

  #start<Result>(navigation: Navigation, call: () => Result): Result {
    safely(() => {
      this.settle(true)
      this.reporter.lookAgain()
      if (this.#asked) this.#overtake(this.#asked, navigation)
    })
    this.#asked = navigation
    this.isAsking = false
    if (this.#router.isOnlyObserved) this.tellIfSlow()
    if (navigation.move) void this.#expire(new WeakRef(navigation))
    try {
      return call()
    } catch (thrown) {
      this.refuse(navigation, thrown)
      throw thrown
    }
  }

  async #expire(navigation: WeakRef<Navigation>): Promise<void> {
    await pause(MOVE_PATIENCE)
    if (!this.isAsking) this.refuse(navigation.deref(), 'the browser did not move.')
  }

  /**
   * Returns the navigation that was asked for, if it matches `move`, with the URL as the router spells it. Otherwise
   * returns a new navigation that nobody asked for.
   */
  #take(url: string, move: number | undefined, issuer?: WireIssuer): Navigation {
    const asked = this.#asked
    if (!asked || asked.move !== move) return this.#unasked(url, move, issuer)
    this.#asked = undefined
    const [first] = asked.trail.hops
    if (asked.trail.hops.length === 1 || barePath(first!.url) === barePath(url)) first!.url = url
    const isTheApps = asked.cause.by === 'user' || asked.cause.by === 'app'
    return isTheApps ? { ...asked, command: { ...asked.command, url } as SourceCommand } : asked
  }

  #unasked(url: string, move: number | undefined, issuer?: WireIssuer): Navigation {
    const command = commandFor(move || { url }, url)
    const { trails } = this.reporter
    if (move === undefined)
      return { command, cause: { by: 'app' }, trail: trails.open('app', url, issuer ?? { kind: 'unknown' }) }
    const trail = trails.openMove(url, move)
    if (issuer) trail.hops[0]!.issuer = issuer
    return { command, cause: { by: 'history' }, move, delta: move, trail }
  }
}
