import { now, pause } from '../../bridge/clock.ts'
import { safely } from '../../agent/page/safely.ts'
import type { SourceCommand } from '../../agent/source.ts'
import type { Loading, Trail, WireIssuer } from '../../bridge/trail.ts'
import type { Cause, FinalOutcome } from '../../core/commands/events.ts'
import { rejectedOutcome } from '../../core/commands/rejected-outcome.ts'
import { barePath, issuerNow } from '../causes/issuer-now.ts'
import { LOOP_STOPPED } from '../causes/page-causes.ts'
import { directionOf, Trails } from '../causes/trails.ts'
import type { Catalog } from '../shared/catalog.ts'
import { ROOT, type Outline } from '../shared/node-tree.ts'
import { pathIn } from '../shared/patterns.ts'
import { Reporter, type Issued } from '../shared/reporter.ts'
import { outlineOf, type Link, type Match, type UrlRouter } from './url-router.ts'

/** What a route's loader or action threw. A `Response`, or a "not found", is an answer that the app meant to give. */
export interface Failure {
  text: string
  error?: { thrown: unknown; during: string } | undefined
  /** The loader or the guard that threw. */
  issuer?: WireIssuer | undefined
  /** Whether no route has the URL. */
  isUnmatched?: boolean
}

/** What the router says as it arrives. */
export interface Landing {
  failures?: Failure[]
  /** The method of the form that was submitted on the way, if that changes anything. */
  submitted?: string | undefined
}

interface Navigation extends Issued {
  /** For a move in the history, whoever asked for it, by how many entries. */
  move?: number | undefined
  began?: number
  /** How many entries the history had been given when it was asked for. */
  pushes?: number
  landed?: Landing & { at: number; url: string }
}

/** A navigation that takes longer than this says so. */
const SLOW = 500
/** One that takes longer than this is shown while it loads. */
const NOTICEABLE = 150
/** As many redirects as a browser follows. */
const MAX_HOPS = 20
/** The browser ignores a move to an entry that it no longer has, and tells nobody. */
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
 * Makes one command of each navigation. A navigation is *asked* for, *begins* when the router takes it up, *lands* when
 * its loaders are done, and ends once the page shows it. The browser's own moves begin without being asked for.
 */
export class Navigations {
  readonly reporter: Reporter
  /** The URL of what the nodes show. */
  url: string
  /** Why loading failed, if it did in the navigation that ended last. */
  failure: string | undefined
  /** The routes that have been in front, by name, each with the last URL that showed it. */
  readonly shown = new Map<string, string>()
  /** Whether a blocker of the app's is making up its mind. */
  isAsking = false
  #asked: Navigation | undefined
  #pending: Navigation | undefined
  #lastBlocked: Navigation | undefined
  #isOwnCall = false
  readonly #router: UrlRouter
  readonly #catalog: Catalog

  constructor(router: UrlRouter, catalog: Catalog) {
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

  /** What has been asked for and has not begun. */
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

  /** The app is calling the router. `call` makes the call, now unless a replay holds it back. The default `issuer` is the caller. */
  ask<Result>(target: Link | number, call: () => Result, issuer?: WireIssuer): Result | undefined {
    const navigation = this.#isOwnCall ? undefined : safely(() => this.#describe(target, undefined, issuer))
    if (!navigation) return call()
    if (navigation.cause.by === 'app' && this.reporter.trails.page.wouldHang(navigation.trail.hops[0]!.url)) {
      this.reporter.end(navigation, { ...LOOPING, reason: LOOP_STOPPED } as FinalOutcome)
      return undefined
    }
    const release = (run: boolean) => run && this.#start(navigation, call)
    const isHeld = navigation.cause.by === 'app' && this.reporter.steering.holds(navigation.command, release)
    return isHeld ? undefined : this.#start(navigation, call)
  }

  /** For a router whose calls cannot be held back: a navigation has been asked for, and overtakes any that has not begun. */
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

  /** As the browser's Back or Forward. */
  traverse(delta: number): void {
    this.issue(this.#unasked(this.#router.entries.at(delta)!.url, delta), delta)
  }

  /** The router has thrown at what was asked of it. */
  refuse(asked: Navigations['asked'], thrown: unknown, stoppedBy?: Trail['stoppedBy']): void {
    const navigation = this.#asked
    if (!navigation || navigation !== asked) return
    this.#asked = undefined
    navigation.trail.stoppedBy = stoppedBy
    this.reporter.end(navigation, rejectedOutcome(navigation.command, thrown))
  }

  /** What the app asked for has led to where it is already. Only a navigation that was redirected there is told of. */
  endInPlace(asked: Navigations['asked']): void {
    const navigation = this.#asked
    if (!navigation || navigation !== asked || navigation.onEnd) return
    this.#asked = undefined
    navigation.trail.pushes = false
    if (navigation.trail.hops.length === 1) this.reporter.trails.close(navigation.trail)
    else this.#end(navigation, { status: 'applied', reason: `Redirected to ${this.url}.` })
  }

  /**
   * The router has set out for `url`. `move` is by how many entries the history moved, and 0 for a load or an edited URL.
   * `issuer` is for a navigation that nobody was seen to ask for.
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

  /** `issuer` has sent the navigation on to `url`. */
  redirect(url: string, issuer: WireIssuer, navigation: Navigations['asked'] = this.#pending): void {
    const hops = navigation?.trail.hops ?? []
    if (hops.length < MAX_HOPS || navigation !== this.#pending) {
      if (hops.length < MAX_HOPS) hops.push({ url, issuer })
      return
    }
    // The loop may never end, so what it has done so far is told now.
    const looping = this.#pending!
    this.#pending = { ...this.#unasked(url, undefined, issuer), pushes: looping.pushes, began: now() }
    this.#end(looping, LOOPING)
  }

  /** Whether a blocker that is about to stop this navigation is to be passed. */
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

  /** The app has had second thoughts about the navigation that it blocked last. That is a new command. */
  resume(): void {
    const blocked = this.#lastBlocked
    if (!blocked) return
    const cause = blocked.cause.by === 'history' ? blocked.cause : this.reporter.causeNow()
    const { url, issuer } = blocked.trail.hops[0]!
    const trail = { ...this.reporter.trails.open(cause.by, url, issuer), move: blocked.trail.move }
    this.#asked = { ...blocked, cause, trail, onEnd: undefined }
    this.reporter.answer(this.#asked, true)
  }

  /** The router is at the current entry, and the page is about to show it. */
  land(landing: Landing = {}): void {
    if (!this.isLoading) return
    this.#lastBlocked = undefined
    this.reporter.lookAgain()
    this.#pending!.landed = { ...landing, at: now(), url: this.#router.entries.at(0)!.url }
    void this.reporter.poll(() => this.settle(), !this.reporter.steering.isReplaying())
  }

  /**
   * Ends the navigation that has landed, once the page shows it. False while it waits for that. `isOvertaken` says
   * that another is beginning, so that it cannot wait.
   */
  settle(isOvertaken = false): boolean {
    const navigation = this.#pending
    if (!navigation?.landed) return true
    const { at, url, submitted, failures = [] } = navigation.landed
    const isShown = this.#router.isShown()
    if (!isShown && (!isOvertaken || this.#router.isKnownOnlyByViews)) return false
    const chains = this.#router.matched()
    // Routes further in may come with the code that is being fetched.
    const splats = chains.flatMap((chain) => (chain.at(-1)?.pattern?.endsWith('*') ? chain.at(-1)!.key : []))
    if (!isOvertaken && this.reporter.isSuspendedSince(at, splats)) return false
    this.#pending = undefined
    this.url = url
    this.failure = failures[0]?.text
    // Nothing but its action would lead from the form's URL to here.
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

  /** The routes on the page may have changed, with or without a navigation. */
  refresh(): void {
    if (this.#pending) this.settle()
    else if (this.#router.isShown()) this.reporter.show(this.#outline())
  }

  /** An app whose one route takes every URL picks its screens by itself, so that route is no fallback. */
  showsFallback(): boolean {
    const hasOthers = () => this.#catalog.names.some((name) => /^[^*]+$/.test(this.#catalog.get(name)!.pattern ?? ''))
    const { views, showsFallback } = this.#router
    const chains = () => this.#router.matched()
    // A declarative router renders nothing for a URL that it has no route for, and says so only in the console.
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

  /** Has the clients hear of the navigation under way, if it has not ended soon. */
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

  /** Undefined for a move to an entry that was never seen, which may be outside the app or not there at all. */
  #describe(target: Link | number, given?: Cause, issuer?: WireIssuer): Navigation | undefined {
    const move = typeof target === 'number' ? target : undefined
    const url = typeof target === 'number' ? this.#router.entries.at(target)?.url : target.url
    if (url === undefined || move === 0) return undefined
    const cause = given ?? this.reporter.causeNow()
    const asker = issuer ?? issuerNow(url, cause.by === 'user')
    // The trail of the navigation before is closed first, as this one's notes what is mounted.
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

  /** What was asked for, if this is it, with the URL as the router spells it. */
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
