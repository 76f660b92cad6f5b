import type { Command } from '../core/commands/command.ts'
import type { FinalOutcome, NavigationEvent } from '../core/commands/events.ts'
import { engineOf, type Navigator } from '../core/navigator.ts'
import { escapeText } from '../core/routes/url-pattern.ts'
import type { Blocker } from '../core/runtime/job.ts'
import { sameValue } from '../core/values/values.ts'
import { withoutFragment, type AddressBar } from './page/address-bar.ts'
import { commandForEntry, treeAfter } from './entries/entry-command.ts'
import type { Entry } from './entries/entry.ts'
import { fragmentOf } from './page/fragment.ts'
import { IntendedHistory } from './entries/intended-history.ts'
import { saveResume, takeUpResume } from './entries/resume.ts'
import { createScroll } from './page/scroll.ts'
import { readSession, writeSession, type Session } from './entries/session.ts'
import { createSwapCount, swapsBetween } from './entries/swap-count.ts'
import { postNotice, readNotices } from './entries/swap-notice.ts'
import { spellTrail, trailNodes } from './entries/trail.ts'

/** After one of these commands, Back returns to the previous screen, even if the command finished that screen. */
const LINKS = ['navigate', 'openLink', 'showDetail']

const APPLIED: FinalOutcome = { status: 'applied' }

/**
 * A move of the browser to a history entry. It lasts from the browser's event until the resulting command has ended.
 */
interface Visit {
  readonly run: number
  readonly position: number
  blockedBy?: Blocker
}

export type BrowserHistory = ReturnType<typeof createBrowserHistory>

/**
 * Syncs in both directions: updates the history entries when the tree changes, and updates the tree when the browser
 * moves to another entry.
 */
export function createBrowserHistory(nav: Navigator, bar: AddressBar, signal: AbortSignal) {
  const engine = engineOf(nav)
  const stored = readSession(bar.name)
  const { tabId = Math.random(), places = [] } = stored
  const intended = new IntendedHistory(() => flush(true))
  const scroll = createScroll(signal, places)
  const swaps = createSwapCount(engine)
  const { isRetired } = swaps
  /**
   * A blocked command that the previous page load left waiting. It is kept here until this page has reached its URL.
   */
  let leftWaiting = stored.resume
  /** The tree that the intended's current entry was made from. */
  let recorded = nav.state.root
  /** The last tree whose swaps have been counted. */
  let counted = recorded
  let visit: Visit | undefined
  /**
   * The run that the user was in before the visit, or 0 while the page loads. A run is a sequence of entries whose
   * distances from each other are known.
   */
  let fromRun = 0
  /** How many entries the user moved to begin the visit. */
  let delta = 0

  function onEvent(event: NavigationEvent): void {
    if (event.type !== 'command') return
    const { root } = event.state
    const isOwn = event.cause.by !== 'history'
    const fragment = isOwn && event.status === 'applied' && fragmentOf(event.command)
    scroll.remember()
    if (isOwn && swaps.count(counted, root)) {
      postNotice(bar.name, [tabId, swaps.all, nav.save()])
    }
    counted = root
    if ((fragment || root !== recorded) && root === nav.state.root) record(event.command, fragment || '')
  }

  /**
   * Called when the page has loaded, or the browser has moved to another entry. `wasAway` is true if the browser comes
   * from another page.
   */
  function onArrival(wasAway: boolean): void {
    if (intended.absorb()) return flush()
    const { run } = intended
    scroll.remember()
    if (!visit) fromRun = run
    const session = readSession(bar.name)
    const [isOutdated, last] = learnOfOtherLoads(session, wasAway)
    const isStamped = locate(session, wasAway)
    const entry = intended.entries.get(intended.at)!
    swaps.learn(entry.swaps)

    if (!isStamped) follow(commandForUrl(entry.href, run || wasAway ? [] : last))
    else if (!isRetired(entry)) follow(commandToRestore(entry, isOutdated && wasAway ? last : [], !!run))
    else if (isOutdated) follow(last[0])
    else passRetired(run === intended.run ? Math.sign(delta) : 0)
  }

  /**
   * Returns whether another page load has swapped a subtree (for example by signing out), and the command that restores
   * the browser tab's last tree.
   */
  function learnOfOtherLoads(session: Session, wasAway: boolean): [isOutdated: boolean, last: Command[]] {
    let { tree } = session
    let isOutdated = swaps.learn(session.swaps)
    const notice = wasAway && readNotices(bar.name).find(([id]) => id === tabId)
    if (notice && swaps.learn(notice[1])) [isOutdated, tree] = [true, notice[2]]
    return [isOutdated, tree ? [{ type: 'restore', tree, force: true }] : []]
  }

  /**
   * Finds the browser's current entry, and how far the user moved. Returns false if the entry has no Navscope stamp.
   */
  function locate(session: Session, wasAway: boolean): boolean {
    const { run, index } = intended
    const isStamped = intended.locate(session, describe())
    // The navigation that took the user away may have replaced the forward entries.
    if (wasAway || (run && run !== intended.run)) intended.forgetAhead()
    delta = !run || !isStamped ? 0 : run === intended.run ? intended.at - index : Math.sign(intended.run - run)
    return isStamped
  }

  /**
   * Returns the command that restores an entry. The commands in `first` run before it, to remove a swapped-out subtree
   * that this page or the entry's hidden tabs may still hold.
   */
  function commandToRestore({ href, tree }: Entry, first: Command[], isRunning: boolean): Command | undefined {
    const restore: Command = { type: 'restore', tree: tree!, ...((isRunning || first[0]) && { keepHiddenTabs: true }) }
    return commandForEntry(engine, bar, href, [...first, restore])
  }

  /**
   * Skips a retired entry: an entry from before a swap, which must never be shown again. If `step` gives a direction,
   * the browser moves on past the entry in that direction.
   */
  function passRetired(step: number): void {
    if (step) {
      const beyond = intended.reach(step, isRetired, intended.at) + step
      if (intended.entries.get(beyond)?.written !== undefined) return intended.go(beyond, true)
      if (step > 0) return flush()
    }
    follow(undefined)
  }

  function stop(): void {
    visit = undefined
    intended.stop()
  }

  function flush(mayWait = false): void {
    if (visit || (mayWait && intended.isResting)) return
    intended.flush(mayWait)
    scroll.follow(intended.current)
    saveSession()
  }

  function saveSession(): void {
    // Trees are large, so an entry's tree is left out if `history.state` is certain to have it.
    const entries = [...intended.entries]
      .filter(([, entry]) => entry.written !== undefined)
      .map(([at, entry]) => {
        const isSafe = at !== intended.index && entry.written === entry.revision
        return [at, isSafe ? { ...entry, tree: undefined } : entry] as const
      })
    scroll.remember()
    const session = {
      swaps: swaps.all,
      tree: nav.save(),
      tabId,
      resume: leftWaiting ?? saveResume(engine),
      places: scroll.places(),
    }
    writeSession(bar.name, session, [intended.run, entries])
  }

  /**
   * Returns the command for an entry with no stamp. Other code may have removed the stamp before a reload, so the
   * `last` tree is restored if it matches the URL.
   */
  function commandForUrl(href: string, last: Command[]): Command | undefined {
    if (commandForEntry(engine, bar, href, last) === last[0]) return last[0]
    const command = commandForEntry(engine, bar, href, [])
    // An entry that other code pushed may date from before a logout, so it must not cause a swap. A typed URL may.
    const isTyped = !fromRun || (bar.isHash && history.state === null)
    const after = command && !isTyped && treeAfter(engine, command)
    return after && swapsBetween(engine.state.root, after).length ? undefined : command
  }

  /**
   * Returns an entry for the current tree. If `old.href` still means the current URL, it is kept, with its spelling and
   * its fragment.
   */
  function describe(old?: Entry): Entry {
    const nodes = trailNodes(nav.state.root)
    const url = nav.url()
    // An `href` outside the base path stays until the app's URL changes.
    const fits = old && (bar.meaningOf(old.href) ?? (!bar.isHash && old.url)) === url
    const href = fits ? old.href : bar.hrefOf(url)
    const content = { href, url, trail: spellTrail(nodes), swaps: swaps.of(nodes), tree: nav.save() }
    if (!old) return { ...content, id: Math.random(), revision: 1 }
    return sameValue({ ...old, ...content }, old) ? old : { ...content, id: old.id, revision: old.revision + 1 }
  }

  function rewrite(position: number): void {
    intended.put(position, describe(intended.entries.get(position)))
  }

  /** Updates the history to match the tree: adds an entry, rewrites an entry, or goes back. */
  function record(command?: Command, fragment?: string): void {
    const { coordinators, room, state } = engine
    // A prompt that a leave guard presents gets no entry, because the user should not come back to it.
    if (visit || room.waiters.some(({ gate }) => gate.kind === 'leave')) return flush()
    intended.noticeOthers()
    const before = trailNodes(recorded)
    const now = trailNodes(state.root)
    const top = before.at(-1)!.id
    const isSameScreen = top === now.at(-1)!.id
    recorded = state.root
    const isJump = fragment && fragment !== bar.fragmentIn(intended.current.href)
    if (isSameScreen && !isJump) rewrite(intended.index)
    else if (coordinators.has(top)) intended.add(describe())
    else {
      const lost = before.findIndex(({ id }) => !coordinators.has(id))
      const kept = spellTrail(before.slice(0, lost))
      const first = intended.reach(-1, ({ trail }) => trail !== kept && trail.startsWith(kept))
      const under = intended.entries.get(first - 1)
      if (under?.trail === spellTrail(now) && !isRetired(under)) rewrite(first - 1)
      else if (LINKS.includes(command?.type ?? '') && !isRetired(intended.current)) {
        intended.add(describe())
      } else rewrite(first)
    }
    if (fragment) {
      const { current } = intended
      const href = `${bar.hrefOf(withoutFragment(current.url))}#${escapeText(fragment)}`
      intended.put(intended.index, { ...current, href, revision: current.revision + 1 })
    }
    flush(isSameScreen && !!command && !fragment)
    if (fragment) scroll.jump(fragment)
  }

  function follow(command: Command | undefined): void {
    const earlier = visit
    const begun: Visit = { run: intended.run, position: intended.at }
    visit = begun
    const onBlocked = (by: Blocker) => {
      begun.blockedBy = by
    }
    const outcome = command ? engine.issue(command, undefined, { by: 'history' }, { onBlocked }) : APPLIED
    if ('settled' in outcome && outcome.settled) {
      void outcome.settled.then((final) => visit === begun && settle(begun, final))
    }
    // Ignore a second Back while a guard is still asking. The guard's answer to the first Back decides.
    else if (earlier && outcome.status !== 'applied') visit = earlier
    else settle(begun, outcome as FinalOutcome)
  }

  function settle({ run, position, blockedBy }: Visit, { status, code }: FinalOutcome): void {
    const isLost = fromRun !== intended.run
    // If an enter guard refuses a Back, undoing the Back would trap the user. So a Back is undone only by the user's
    // own choice: a leave guard blocked it, or the user navigated elsewhere.
    const isUndone =
      status !== 'applied' &&
      fromRun &&
      (code === 'stale' || blockedBy === 'leave' || (intended.at > intended.index && blockedBy !== 'redirect'))
    visit = undefined
    if (isUndone && !isLost) return record()
    recorded = nav.state.root
    intended.settleAt(run === intended.run ? position : intended.at)
    if (isUndone) intended.add(describe())
    else {
      // The result of the command, such as a redirect, replaces this entry. With a new entry, Back would trap the user.
      rewrite(isRetired(intended.current) ? intended.reach(-1, isRetired) : intended.index)
    }
    const resume = leftWaiting
    leftWaiting = undefined
    scroll.follow(intended.current, bar.fragmentIn(intended.current.href))
    flush()
    // If the command for this page's own URL is also waiting, as for a sign-in, that newer command wins.
    if (resume && !(blockedBy && saveResume(engine))) takeUpResume(engine, resume)
  }

  return { intended, onEvent, onArrival, stop, flush, saveSession, visit: () => visit, delta: () => delta }
}
