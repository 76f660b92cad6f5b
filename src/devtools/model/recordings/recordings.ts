import { unlessGone, type AgentClient } from '../../../bridge/connection.ts'
import type { ArgsOf, Method, ResultOf } from '../../../bridge/methods.ts'
import { replayTarget } from '../../../bridge/replay-target.ts'
import { WholeReplayTarget } from '../../../bridge/whole-replay-target.ts'
import { TracedReader } from '../../../causes/traced-reader.ts'
import type { Recording, Step } from '../../../recording/format.ts'
import { tidyPictures } from '../../../recording/pictures/tidy.ts'
import type { ReplayTarget } from '../../../recording/replay-target.ts'
import { redactorFor } from '../../../recording/secrets/giving-secrets.ts'
import { withStrikes, type Strike } from '../../../recording/secrets/strike.ts'
import type { ReplaySetup } from '../../../recording/whole/replay-setup.ts'
import type { PanelHost } from '../../host/host.ts'
import type { Choices } from '../choices.ts'
import type { Follower } from '../follower.ts'
import { Player, type Deck } from './player.ts'
import { tracerFor } from '../sources.ts'
import { RECORDED_HERE, Unsaved, type UnsavedRecording } from './unsaved.ts'

/** What the recordings need of the panel. */
interface RecordingsPanel {
  readonly host: PanelHost
  readonly follower: Follower
  /** The connected agent. Throws if no app is connected. */
  readonly agent: AgentClient
  call<M extends Method>(method: M, args: ArgsOf<M>): Promise<ResultOf<M>>
  choose(choices: Partial<Choices>): void
  /** Runs a user action, and shows the error if the action fails. */
  attempt(action: () => unknown): void
  changed(): void
}

const AUTOSAVE_DELAY = 200
const AGENT_PATIENCE = 10_000

/** The model of the Recording view: the page's own recording or an opened recording, its replay, and its autosave. */
export class Recordings implements Deck {
  /** Undefined while the view shows the page's own recording and no action has needed a player for it yet. */
  player: Player | undefined
  speed = 1
  /** Whether a complete file has been saved. */
  hasSaved = false
  readonly unsaved: Unsaved
  readonly #panel: RecordingsPanel
  readonly #whole: TracedReader
  /** The strikes of each recording, by recording id. They are applied to every later export. */
  readonly #strikes = new Map<number, Strike[]>()
  /**
   * The ids of the navigation recordings that the user has started, stopped or added a note to. The page also records
   * without being asked.
   */
  readonly #wanted = new Set<number>()
  #followed = { journals: '', steps: 0 }
  #isSaveDue = false

  constructor(panel: RecordingsPanel) {
    this.#panel = panel
    this.#whole = new TracedReader(tracerFor(panel.host, () => panel.follower.agent))
    this.unsaved = new Unsaved(() => panel.follower.agent, this.changed, panel.host.page)
  }

  readonly changed = (): void => this.#panel.changed()

  /** Whether the view shows what the page is recording. */
  get isFollowing(): boolean {
    return this.player?.isFollowing ?? true
  }

  /** The unsaved recordings, except the recording in the view and the recording that the page is making. */
  get drafts(): UnsavedRecording[] {
    return this.unsaved.drafts.filter(({ id }) => id !== this.player?.id && id !== this.#pageId)
  }

  /** The number of strikes in the recording that the view shows. */
  get strikeCount(): number {
    return this.#strikes.get(this.#shownId)?.length ?? 0
  }

  get #pageId(): number | undefined {
    const { status } = this.#panel.follower
    return (status?.whole ?? status?.recorder)?.id
  }

  get #shownId(): number {
    return (this.isFollowing ? this.#pageId : this.player?.id) ?? 0
  }

  /** Call this whenever the page's status may have changed. */
  follow(): void {
    const { agent, status } = this.#panel.follower
    const before = this.#followed
    this.#followed = { journals: `${agent?.info.id} ${this.#pageId}`, steps: status?.recorder.steps ?? 0 }
    if (before.journals !== this.#followed.journals) this.#inBackground(this.unsaved.refresh())
    if (this.#isSaveDue || before.steps === this.#followed.steps || !this.#wanted.has(this.#pageId!)) return
    this.#isSaveDue = true
    setTimeout(() => {
      this.#isSaveDue = false
      this.#inBackground(this.#keepNavigation())
    }, AUTOSAVE_DELAY)
  }

  /** Returns the recording in the view. Pass `isFinal` to get a copy that will be kept. */
  async shown(isFinal = false): Promise<Recording> {
    if (!this.isFollowing) return this.player!.recording
    const panel = this.#panel
    const isWhole = !!panel.follower.status?.whole
    if (isWhole) await this.#whole.update(panel.agent, isFinal).then(() => this.#whole.trace())
    const recording = isWhole ? this.#whole.recording : await panel.call('getRecording', {})
    if (this.player?.isFollowing) this.player.recording = recording
    return recording
  }

  async open(name: string, recording: Recording, id = Date.now()): Promise<void> {
    await this.player?.stop()
    this.player = new Player({ id, name, recording }, this)
    this.#panel.choose({ view: 'Recording', change: undefined, life: undefined, step: undefined })
  }

  async openDraft(draft: UnsavedRecording): Promise<void> {
    await this.open(draft.name, await this.unsaved.read(draft), draft.id)
  }

  /** Opens a recording for its tester to review. It also stores a copy, which survives closing the app's tab. */
  async review(id: number): Promise<void> {
    if (!(await this.unsaved.hasCopy(id)))
      await this.#panel.follower.connection.waitForAgent(AGENT_PATIENCE, ({ frame }) => !frame)
    const recording = await this.unsaved.read({ id })
    await this.unsaved.keep(id, RECORDED_HERE, recording)
    await this.open(RECORDED_HERE, recording, id)
  }

  async close(): Promise<void> {
    await this.giveBack()
    this.player = undefined
    this.#panel.choose({ step: undefined })
  }

  /**
   * Returns the open recording's player. If there is none, creates a player for the page's recording, which may still
   * grow.
   */
  async ensurePlayer(): Promise<Player> {
    const recording = await this.shown(true)
    this.player ??= new Player({ id: this.#shownId, name: RECORDED_HERE, recording, isFollowing: true }, this)
    this.#panel.choose({ change: undefined })
    return this.player
  }

  async note(index: number, step: Step, note: string): Promise<void> {
    if (!this.isFollowing) return this.edit(index, { ...step, note: note || undefined })
    this.#wanted.add(this.#shownId)
    await this.#panel.call('noteStep', { index, note })
    await this.unsaved.markSaved(this.#shownId, undefined)
    await this.#keepNavigation()
  }

  /** Stops the page's recording first, because an edited copy could not receive its new steps. */
  async edit(index: number, step: Step): Promise<void> {
    if (this.isFollowing) await this.stop()
    const player = await this.ensurePlayer()
    // Let the page redact the step, because only the page knows the passwords that were typed into it.
    const clean = (await this.#panel.follower.agent?.call('redact', { step }).catch(unlessGone))?.step ?? step
    player.edit(index, redactorFor(player.secrets).part(clean))
    await this.unsaved.markSaved(player.id, undefined)
    await this.unsaved.keep(player.id, player.name, this.#struck(player.id, player.recording))
  }

  /** Starts a new navigation recording from the current screen. The previous recording is kept. */
  async startAfresh(): Promise<void> {
    await this.#keepNavigation()
    this.player = undefined
    await this.#panel.call('startRecording', {})
    this.#wanted.add((await this.#panel.call('status', {})).recorder.id)
  }

  async stop(): Promise<void> {
    this.#wanted.add(this.#pageId!)
    await this.#panel.call('stopRecording', {})
    await this.#keepNavigation()
  }

  /**
   * Starts a whole recording. It begins with a page load, because a replay needs the answers to the page's first
   * requests.
   */
  async recordEverything(): Promise<void> {
    this.player = undefined
    this.#panel.choose({ view: 'Recording', step: undefined })
    if (this.#wanted.has(this.#pageId!)) await this.#keepNavigation()
    await this.#panel.host.keeper?.prepare()
    await this.#panel.call('recordEverything', {})
  }

  /** Returns the recording to review before an export, without what was struck out of earlier exports. */
  async forExport(): Promise<Recording> {
    return this.#struck(this.#shownId, tidyPictures(await this.shown(true)))
  }

  /**
   * Call this after an export has been saved with these strikes. `isComplete` is true only if the file contains the
   * full recording.
   */
  async exported(recording: Recording, strikes: readonly Strike[], isComplete: boolean): Promise<void> {
    const [id, { player }] = [this.#shownId, this]
    this.#strikes.set(id, [...(this.#strikes.get(id) ?? []), ...strikes])
    if (!this.isFollowing) player!.change({ recording })
    if (this.#panel.follower.status?.whole?.id === id)
      for (const value of strikes) if (typeof value === 'string') await this.#panel.call('strike', { value })
    this.hasSaved ||= isComplete
    if (isComplete) await this.unsaved.markSaved(id, recording.steps.length)
    else if (strikes.length > 0 && !this.isFollowing) {
      await this.unsaved.markSaved(id, undefined)
      await this.unsaved.keep(id, player!.name, recording)
    }
  }

  /** Reloads the page for normal use after the replay of a whole recording. */
  async giveBack(): Promise<void> {
    await this.player?.stop()
    if (this.#panel.follower.status?.isInReplay) await this.#leaveReplay()
  }

  async replayTarget(replaySetup: ReplaySetup | undefined, { answers = [] }: Recording): Promise<ReplayTarget> {
    const panel = this.#panel
    const { connection } = panel.follower
    if (!replaySetup) return replayTarget(connection, panel.agent)
    // A replay on the live server starts from the user's own storage. A page in a replay cannot read that storage, so
    // leave the current replay first.
    if (!replaySetup.answers && panel.follower.status?.isInReplay) {
      const replayAgent = panel.agent.info.id
      await this.#leaveReplay()
      await connection.waitForAgent(30_000, ({ id, frame }) => id !== replayAgent && !frame)
    }
    const hosts = answers.flatMap(({ url }) => URL.parse(url)?.hostname ?? [])
    const load = async () => {
      const wasInReplay = panel.follower.status?.isInReplay
      await panel.host.keeper?.prepare({ replaySetup, hosts })
      await panel.call('loadForReplay', { replaySetup }).catch(async (refusal: unknown) => {
        if (!wasInReplay) await panel.host.keeper?.prepare()
        throw refusal
      })
    }
    return new WholeReplayTarget(connection, panel.agent, { load })
  }

  takePicture() {
    return this.#panel.call('takePicture', {})
  }

  selectStep(step: number): void {
    this.#panel.choose({ step, life: undefined, change: undefined })
  }

  setSpeed(speed: number): void {
    this.speed = speed
    this.changed()
  }

  async #leaveReplay(): Promise<void> {
    await this.#panel.host.keeper?.prepare()
    await this.#panel.call('leaveReplay', {})
  }

  #struck(id: number, recording: Recording): Recording {
    return withStrikes(recording, this.#strikes.get(id) ?? [])
  }

  /** Stores a copy of the page's navigation recording. A whole recording needs no copy, because its page stores it. */
  async #keepNavigation(): Promise<void> {
    const { agent, status } = this.#panel.follower
    if (!agent || !status || status.whole) return
    const { id } = status.recorder
    await this.unsaved.keep(id, RECORDED_HERE, this.#struck(id, await agent.call('getRecording', {})))
  }

  #inBackground(work: Promise<void>): void {
    work.catch(unlessGone).catch((error: unknown) => this.#panel.attempt(() => Promise.reject(error as Error)))
  }
}
