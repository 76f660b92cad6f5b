import { Connection } from '../../bridge/connection.ts'
import type { ArgsOf, Method, ResultOf } from '../../bridge/methods.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { RECORDING_LIMITS, TOO_LARGE } from '../../recording/limits.ts'
import { readRecording } from '../../recording/read.ts'
import type { PanelHost } from '../host/host.ts'
import type { Choices } from './choices.ts'
import { Follower } from './follower.ts'
import { LeakCheck } from './leaks/leak-check.ts'
import type { Life } from './page-log.ts'
import { Recordings } from './recordings/recordings.ts'

/** The panel's whole state. It is changed in place, and notifies its subscribers. */
export class Panel {
  readonly host: PanelHost
  readonly follower: Follower
  readonly leaks: LeakCheck
  readonly recordings: Recordings
  /** Whether the user has asked to inspect a page that has no agent of its own. */
  isAttaching = false
  choices: Choices = {
    view: 'Timeline',
    change: undefined,
    life: undefined,
    step: undefined,
    preview: undefined,
    shares: { names: 34, stacks: 62, view: 58 },
    problem: undefined,
  }
  #snapshot = { panel: this }
  readonly #listeners = new Set<() => void>()

  constructor(host: PanelHost) {
    this.host = host
    this.recordings = new Recordings(this)
    this.follower = new Follower(new Connection(host.transport), this.changed, host)
    this.leaks = new LeakCheck(host, this.changed)
    const { file, review } = host
    if (review) this.attempt(() => this.recordings.review(review.id))
    // The toolbar's popup offers the unsaved recordings of a page that has no agent.
    if (host.page) this.recordings.follow()
    if (file) this.attempt(async () => this.importFile(await file))
  }

  /** Whether the panel shows an app, and not only a recording. */
  get showsApp(): boolean {
    return !!this.follower.page && !this.host.review
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  /** A new object after each change, as React needs. */
  readonly snapshot = (): { panel: Panel } => this.#snapshot

  readonly changed = (): void => {
    const { choices, follower } = this
    const { change, life } = choices
    if (change && !(follower.shows(change.page) && change.page.changes.has(change.seq))) choices.change = undefined
    if (life && !(follower.shows(life.page) && life.page.lives.has(life.node.id))) choices.life = undefined
    this.recordings.follow()
    this.#snapshot = { panel: this }
    for (const listener of this.#listeners) listener()
  }

  choose(choices: Partial<Choices>): void {
    this.choices = { ...this.choices, ...choices }
    this.changed()
  }

  /** Runs a user action, and shows the error if the action fails. */
  attempt(action: () => unknown): void {
    if (this.choices.problem) this.choose({ problem: undefined })
    new Promise((resolve) => resolve(action())).catch((error: unknown) => this.choose({ problem: messageOf(error) }))
  }

  async call<M extends Method>(method: M, args: ArgsOf<M>): Promise<ResultOf<M>> {
    return this.agent.call(method, args)
  }

  /** Sends a command to the app. Throws with the reason if it is blocked or rejected. */
  async dispatch(args: ArgsOf<'dispatch'>): Promise<void> {
    const { status, reason } = await this.call('dispatch', args)
    if (status === 'rejected' || status === 'blocked') throw new Error(reason ?? `The command was ${status}.`)
    this.choose({ change: undefined, preview: undefined })
  }

  /** Outlines a node on the page, or removes the outline. */
  highlight(life: Life | undefined): void {
    const isOnPage = life?.page === this.follower.page && life?.finishedAt === undefined
    this.call('highlight', { id: isOnPage ? life?.node.id : undefined }).catch(() => {})
  }

  /** Starts or stops following this tab with an attached agent. */
  setAttaching(isOn: boolean): void {
    this.attempt(async () => {
      await this.host.attacher?.[isOn ? 'start' : 'stop']()
      this.isAttaching = isOn
      this.changed()
    })
  }

  /** Opens a running node's component in Sources. */
  openComponent({ node }: Life): void {
    this.attempt(async () => {
      await this.call('pickComponent', { id: node.id })
      await this.host.openComponent?.(this.agent.info)
    })
  }

  checkLeaks(): void {
    this.choose({ view: 'Leaks', change: undefined })
    this.attempt(() => this.leaks.check(this.agent, this.follower.page!))
  }

  measureGrowth(): void {
    this.attempt(() => this.leaks.measureGrowth(this.agent))
  }

  /** Imports a recording or a heap snapshot. A file that cannot be read changes nothing. */
  async importFile(file: File): Promise<void> {
    if (!/\.heapsnapshot$/i.test(file.name)) {
      if (file.size > RECORDING_LIMITS.bytes) throw new Error(`Cannot read ${file.name}: ${TOO_LARGE}`)
      await this.recordings.open(file.name, readRecording(new Uint8Array(await file.arrayBuffer()), file.name))
      return
    }
    this.choose({ view: 'Leaks' })
    if (!this.leaks.verdict?.survivors.length)
      throw new Error('There is no leak to explain. Check for leaks first, and take the snapshot after that.')
    await this.leaks.explainFrom(file, this.follower.agent)
  }

  clearLog(): void {
    this.follower.timeline.clear()
    this.changed()
  }

  /** The connected agent. Throws if no app is connected. */
  get agent() {
    if (!this.follower.agent) throw new Error('No app is connected.')
    return this.follower.agent
  }
}
