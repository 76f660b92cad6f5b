import type { Command } from '../core/command.ts'
import type { FinalOutcome, NavigationEvent } from '../core/events.ts'
import { engineOf, type Navigator } from '../core/navigator.ts'
import { escapeText } from '../core/routes/url-pattern.ts'
import type { Engine } from '../core/runtime/engine.ts'
import type { Blocker } from '../core/runtime/job.ts'
import type { NavigationNode } from '../core/tree.ts'
import { sameValue } from '../core/values.ts'
import { withoutFragment, type AddressBar } from './address-bar.ts'
import { commandForEntry, treeAfter } from './entry-command.ts'
import type { Entry } from './entry.ts'
import { fragmentOf } from './fragment.ts'
import { Journal } from './journal.ts'
import { saveResume, takeUpResume, type SavedResume } from './resume.ts'
import { Scroll } from './scroll.ts'
import { readSession, writeSession } from './session.ts'
import { SwapCount, swapsBetween } from './swap-count.ts'
import { postNotice, readNotices } from './swap-notice.ts'
import { spellTrail, trailNodes } from './trail.ts'

/** After these, Back returns to where the user was, even if they finished that screen. */
const LINKS = ['navigate', 'openLink', 'showDetail']

const APPLIED: FinalOutcome = { status: 'applied' }

/** The browser's move to an entry, from when we hear of it until its command has ended. */
interface Visit {
  readonly run: number
  readonly position: number
  blockedBy?: Blocker
}

/** Decides what each change of the tree does to the entries, and what each move of the browser does to the tree. */
export class BrowserHistory {
  readonly journal = new Journal(() => this.flush(true))
  delta = 0
  visit: Visit | undefined
  readonly #nav: Navigator
  readonly #engine: Engine
  readonly #bar: AddressBar
  readonly #swaps: SwapCount
  readonly #scroll: Scroll
  readonly #tabId: number
  /** What the page before this one left waiting, until this one has reached its URL. */
  #resume: SavedResume | undefined
  /** The tree that the journal's current entry was made from. */
  #recorded: NavigationNode
  /** The run that the user was in before the visit. 0 while the page loads. */
  #fromRun = 0
  /** The tree up to which swaps are counted. */
  #counted: NavigationNode

  constructor(nav: Navigator, bar: AddressBar, signal: AbortSignal) {
    const { tabId = Math.random(), places = [], resume } = readSession(bar.name)
    this.#tabId = tabId
    this.#resume = resume
    this.#scroll = new Scroll(signal, places)
    this.#nav = nav
    this.#engine = engineOf(nav)
    this.#bar = bar
    this.#swaps = new SwapCount(this.#engine)
    this.#recorded = this.#counted = nav.state.root
  }

  onEvent(event: NavigationEvent): void {
    if (event.type !== 'command') return
    const { root } = event.state
    const isOwn = event.cause.by !== 'history'
    const fragment = isOwn && event.status === 'applied' && fragmentOf(event.command)
    this.#scroll.remember()
    if (isOwn && this.#swaps.count(this.#counted, root)) {
      postNotice(this.#bar.name, [this.#tabId, this.#swaps.all, this.#nav.save()])
    }
    this.#counted = root
    if ((fragment || root !== this.#recorded) && root === this.#nav.state.root)
      this.#record(event.command, fragment || '')
  }

  /** The page has loaded, or the browser has moved to another entry. `wasAway` if it comes from another page. */
  onArrival(wasAway: boolean): void {
    const { journal } = this
    if (journal.absorb()) return this.flush()
    const { run, index } = journal
    this.#scroll.remember()
    if (!this.visit) this.#fromRun = run
    const session = readSession(this.#bar.name)
    let { tree } = session
    let isOutdated = this.#swaps.learn(session.swaps)
    const notice = wasAway && readNotices(this.#bar.name).find(([tabId]) => tabId === this.#tabId)
    if (notice && this.#swaps.learn(notice[1])) [isOutdated, tree] = [true, notice[2]]
    const isStamped = journal.locate(session, this.#describe())
    // Whatever took the user away may have taken the place of the entries ahead.
    if (wasAway || (run && run !== journal.run)) journal.forgetAhead()
    const entry = journal.entries.get(journal.at)!
    this.#swaps.learn(entry.swaps)
    this.delta = !run || !isStamped ? 0 : run === journal.run ? journal.at - index : Math.sign(journal.run - run)

    const isRetired = (other: Entry) => this.#swaps.isRetired(other)
    const last: Command[] = tree ? [{ type: 'restore', tree, force: true }] : []
    if (!isStamped) return this.#follow(this.#commandForUrl(entry.href, run || wasAway ? [] : last))
    if (!isRetired(entry)) {
      // Another load of the page has swapped a subtree, which this one or the entry's hidden tabs may still hold.
      const first = isOutdated && wasAway ? last : []
      const restore: Command = {
        type: 'restore',
        tree: entry.tree!,
        ...((run || first[0]) && { keepHiddenTabs: true }),
      }
      return this.#follow(commandForEntry(this.#engine, this.#bar, entry.href, [...first, restore]))
    }
    if (isOutdated) return this.#follow(last[0])
    if (run === journal.run && this.delta) {
      const step = Math.sign(this.delta)
      const beyond = journal.reach(step, isRetired, journal.at) + step
      if (journal.entries.get(beyond)?.written !== undefined) return journal.go(beyond, true)
      if (step > 0) return this.flush()
    }
    this.#follow(undefined)
  }

  stop(): void {
    this.visit = undefined
    this.journal.stop()
  }

  flush(mayWait = false): void {
    if (this.visit || (mayWait && this.journal.isResting)) return
    this.journal.flush(mayWait)
    this.#scroll.follow(this.journal.current)
    this.saveSession()
  }

  saveSession(): void {
    const { journal } = this
    // Trees are large, so those that `history.state` is sure to have are left out.
    const entries = [...journal.entries]
      .filter(([, entry]) => entry.written !== undefined)
      .map(([at, entry]) => {
        const isSafe = at !== journal.index && entry.written === entry.revision
        return [at, isSafe ? { ...entry, tree: undefined } : entry] as const
      })
    this.#scroll.remember()
    const session = {
      swaps: this.#swaps.all,
      tree: this.#nav.save(),
      tabId: this.#tabId,
      resume: this.#resume ?? saveResume(this.#engine),
      places: this.#scroll.places,
    }
    writeSession(this.#bar.name, session, [journal.run, entries])
  }

  /** For an entry with no stamp. If other code took it off before a reload, the `last` tree stands in, where it fits. */
  #commandForUrl(href: string, last: Command[]): Command | undefined {
    const engine = this.#engine
    if (commandForEntry(engine, this.#bar, href, last) === last[0]) return last[0]
    const command = commandForEntry(engine, this.#bar, href, [])
    // An entry that other code pushed may be from before a logout. A URL typed by hand is not.
    const isTyped = !this.#fromRun || (this.#bar.isHash && history.state === null)
    const after = command && !isTyped && treeAfter(engine, command)
    return after && swapsBetween(engine.state.root, after).length ? undefined : command
  }

  /** The tree as an entry. It keeps the spelling and the fragment of `old`, if that is still its URL. */
  #describe(old?: Entry): Entry {
    const nodes = trailNodes(this.#nav.state.root)
    const url = this.#nav.url()
    const href = old && this.#bar.fits(old, url) ? old.href : this.#bar.hrefOf(url)
    const content = { href, url, trail: spellTrail(nodes), swaps: this.#swaps.of(nodes), tree: this.#nav.save() }
    if (!old) return { ...content, id: Math.random(), revision: 1 }
    return sameValue({ ...old, ...content }, old) ? old : { ...content, id: old.id, revision: old.revision + 1 }
  }

  #rewrite(position: number): void {
    this.journal.put(position, this.#describe(this.journal.entries.get(position)))
  }

  /** Brings the entries up to date with the tree: adds one, rewrites one, or goes back. */
  #record(command?: Command, fragment?: string): void {
    const { journal } = this
    const { coordinators, room, state } = this.#engine
    // What a leave guard presents to ask the user is no place to come back to.
    if (this.visit || room.waiters.some(({ gate }) => gate.kind === 'leave')) return this.flush()
    journal.noticeOthers()
    const before = trailNodes(this.#recorded)
    const now = trailNodes(state.root)
    const top = before.at(-1)!.id
    const isSameScreen = top === now.at(-1)!.id
    this.#recorded = state.root
    const isJump = fragment && fragment !== this.#bar.fragmentIn(journal.current.href)
    if (isSameScreen && !isJump) this.#rewrite(journal.index)
    else if (coordinators.has(top)) journal.add(this.#describe())
    else {
      const lost = before.findIndex(({ id }) => !coordinators.has(id))
      const kept = spellTrail(before.slice(0, lost))
      const first = journal.reach(-1, ({ trail }) => trail !== kept && trail.startsWith(kept))
      const under = journal.entries.get(first - 1)
      if (under?.trail === spellTrail(now) && !this.#swaps.isRetired(under)) this.#rewrite(first - 1)
      else if (LINKS.includes(command?.type ?? '') && !this.#swaps.isRetired(journal.current)) {
        journal.add(this.#describe())
      } else this.#rewrite(first)
    }
    if (fragment) {
      const { current } = journal
      const href = `${this.#bar.hrefOf(withoutFragment(current.url))}#${escapeText(fragment)}`
      journal.put(journal.index, { ...current, href, revision: current.revision + 1 })
    }
    this.flush(isSameScreen && !!command && !fragment)
    if (fragment) this.#scroll.jump(fragment)
  }

  #follow(command: Command | undefined): void {
    const earlier = this.visit
    const visit: Visit = (this.visit = { run: this.journal.run, position: this.journal.at })
    const onBlocked = (by: Blocker) => (visit.blockedBy = by)
    const outcome = command ? this.#engine.issue(command, undefined, { by: 'history' }, { onBlocked }) : APPLIED
    if ('settled' in outcome && outcome.settled) {
      void outcome.settled.then((final) => this.visit === visit && this.#settle(visit, final))
    }
    // A second Back while a guard is asking changes nothing: the answer to the first decides.
    else if (earlier && outcome.status !== 'applied') this.visit = earlier
    else this.#settle(visit, outcome as FinalOutcome)
  }

  #settle(visit: Visit, { status, code }: FinalOutcome): void {
    const { journal } = this
    const isLost = this.#fromRun !== journal.run
    // Undoing a Back that an enter guard refuses would trap the user, so only the user's own choice undoes one.
    const isUndone =
      status !== 'applied' &&
      this.#fromRun &&
      (code === 'stale' ||
        visit.blockedBy === 'leave' ||
        (journal.at > journal.index && visit.blockedBy !== 'redirect'))
    this.visit = undefined
    if (isUndone && !isLost) return this.#record()
    this.#recorded = this.#nav.state.root
    journal.settleAt(visit.run === journal.run ? visit.position : journal.at)
    if (isUndone) journal.add(this.#describe())
    else {
      // What the command led to, such as a redirect, takes this entry's place. A new entry would be a trap.
      const isRetired = (entry: Entry) => this.#swaps.isRetired(entry)
      this.#rewrite(isRetired(journal.current) ? journal.reach(-1, isRetired) : journal.index)
    }
    const resume = this.#resume
    this.#resume = undefined
    this.#scroll.follow(journal.current, this.#bar.fragmentIn(journal.current.href))
    this.flush()
    // If this page's own URL waits for the sign-in, that is the later wish.
    if (resume && !(visit.blockedBy && saveResume(this.#engine))) takeUpResume(this.#engine, resume)
  }
}
